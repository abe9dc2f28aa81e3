"""The largest inputs accepted: far above real use, and below any overflow in the kernels."""

from gpu_aco.model.errors import InputError, quoted

FILE_BYTES = 32 * 2**20
LINES = 4_000_000  # these three keep a file of tiny fields from filling the memory
LINE_LENGTH = 2_000_000
JSON_VALUES = 5_000_000
JSON_OBJECTS = 600_000
TASKS = 100_000
ROWS = TASKS + 100  # of a table, with its title and header
COLUMNS = 300  # that are read of a workbook's sheet
RESOURCES = 2_000  # a choice of resource is a 16-bit integer
CELLS = 20_000_000  # tasks × resources, the size of a dense pheromone table
RELATIONS = 2_000_000
SEATS = 500_000  # of all tasks; any of them may be a share
LEAST_EFFICIENCY, MOST_EFFICIENCY = 0.01, 100
WEEKS, WEEK_LOADS = 10_000, 200_000  # of a plan whose load is listed; weeks × people
ROLES = 32  # of one task: a set of them is a word
OUTLINE_DEPTH = 50
LATEST_HOUR = 10_000_000  # that a file may name
FIRST_YEAR, LAST_YEAR = 1900, 2200
SKILLS = 10_000
NAME_LENGTH = 500
LEVEL = 1_000_000
TASK_HOURS = 1_000_000
TOTAL_HOURS = 200_000_000  # or ticks, where those are finer: sums of several paths fit 32 bits
SALARY = 1_000_000_000
SALARY_DECIMALS = 6
SCALED_COST = 2**53  # costs stay exact in a double
ANTS = 4_096
ANT_CELLS = 5_000_000  # ants × tasks
STEPPED_CELLS = 1_000_000_000  # runs × tasks × resources of a colony that is stepped
REPEATS = 1_000_000
SETTINGS = 100_000
RUNS = 10_000_000  # in one call
ITERATIONS = 1_000_000_000
SEED = 2**63 - 1
THREADS = 1_024
SECONDS = 1e9
SOLVE_SECONDS, FRONT_SECONDS = 60, 10  # where the user sets no time limit


def require(name: str, value: object, low: float, high: float, *, whole: bool = False) -> None:
    """Refuse, by name, anything but a number from low to high. NaN fails too."""
    if type(value) is int and low <= value <= high:
        return
    number = not isinstance(value, bool) and hasattr(value, "__index__" if whole else "__float__")
    if not (number and value == value and low <= value <= high):  # type: ignore[operator]
        kind = "a whole number" if whole else "a number"
        raise InputError(f"{name} must be {kind} from {low:,} to {high:,}, not {quoted(value)}")
