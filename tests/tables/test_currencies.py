import warnings

import pytest

import overhaul


def warnings_of(folder, heading, *costs):
    (folder / "settings.csv").write_text("setting;value\nhorizon;1000\ncurrency;UAH\n", encoding="utf-8")
    rows = [f"E{index};weibull;2;500;900;{cost}" for index, cost in enumerate(costs)]
    lines = [f"name;law;shape;scale;failure_cost;{heading}", *rows]
    (folder / "elements.csv").write_text("\n".join(lines), encoding="utf-8")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        problem = overhaul.load(folder)
    assert [element.cost for element in problem.elements] == [100] * len(costs)
    return [str(warning.message) for warning in caught if "Nothing is converted" in str(warning.message)]


@pytest.mark.parametrize(("cost", "sign"), [("$100", "$"), ("€100", "€"), ("£ 100", "£"), ("100 USD", "USD")])
def test_another_currency_in_a_cell_draws_a_warning(tmp_path, cost, sign):
    (message,) = warnings_of(tmp_path, "cost", "100", cost)
    assert sign in message and "UAH" in message and "cost" in message


@pytest.mark.parametrize(("heading", "first"), [("cost (UAH)", "100"), ("cost", "100 грн")])
def test_the_right_currency_elsewhere_in_the_column_does_not_hide_it(tmp_path, heading, first):
    assert any("mixes the units EUR, UAH" in message for message in warnings_of(tmp_path, heading, first, "100 EUR"))


def test_the_problems_own_currency_draws_none(tmp_path):
    assert warnings_of(tmp_path, "cost", "₴100", "100 грн.", "100 UAH", "100") == []
