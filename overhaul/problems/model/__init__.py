"""What a schedule costs, and which limits it keeps."""

from overhaul.problems.model.evaluation import Evaluation, evaluate, evaluate_all
from overhaul.problems.model.grid import SLACK, Grid
from overhaul.problems.model.grid_tables import GridTables
from overhaul.problems.model.limits import Breach, breaches
from overhaul.problems.model.model import OBJECTIVES, Model, model_of
from overhaul.problems.model.practice import current_schedule, cyclic_schedule
from overhaul.problems.model.repair_costs import work_of
from overhaul.problems.model.schedule import Schedule, Visit, Visits, grid_schedule, make_schedule
from overhaul.problems.model.trajectory import Trajectory, trajectories
