// The page's language: the one chosen with the switch, or else the browser's. Modules wait here until it is loaded.

const STORED = "overhaul-language";
const loaded = async (code) => (await fetch(`page/language.json?language=${code}`)).json();

const english = await loaded("en");
const chosen = localStorage.getItem(STORED);
const wanted = [chosen, ...navigator.languages.map((tag) => tag.split("-")[0])];
export const language = wanted.find((code) => Object.hasOwn(english.names, code)) ?? "en";
const { names, messages, notice, plots } = language === "en" ? english : await loaded(language);
export { notice as translationNotice, plots as plotLocale };
document.documentElement.lang = language;

// A catalogue has its plural forms in this order.
const rules = new Intl.PluralRules(language);
const FORMS = ["zero", "one", "two", "few", "many", "other"].filter((form) =>
  rules.resolvedOptions().pluralCategories.includes(form),
);

function filled(message, values) {
  const shown = (value) => (typeof value === "number" ? value.toLocaleString(language) : value);
  return message.replace(/\{(\w+)\}/g, (_, name) => shown(values[name]));
}

/** The message in the page's language, with `values` in its braces. */
export const t = (message, values) => filled(messages[message] || message, values);

/** As `t`, in the form that suits `count`. */
export function tn(singular, plural, count, values) {
  const message = messages[singular]?.[FORMS.indexOf(rules.select(count))] || (count === 1 ? singular : plural);
  return filled(message, { count, ...values });
}

/** An English browser says nothing of what its user wants, so then a problem's own setting decides. */
export function withLanguage(address) {
  return language === "en" && !chosen ? address : `${address}${address.includes("?") ? "&" : "?"}language=${language}`;
}

export function languageSwitch() {
  const list = document.createElement("select");
  list.ariaLabel = t("Language");
  for (const [code, name] of Object.entries(names)) list.add(new Option(name, code, false, code === language));
  list.onchange = () => {
    localStorage.setItem(STORED, list.value);
    location.reload();
  };
  return list;
}
