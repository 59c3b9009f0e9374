"""What the files in a run's folder are called."""

WORKBOOK, REPORT, RUN_FILE = "front.xlsx", "report.html", "run.json"
# Every file that a run may write. The last three appear only where they apply.
OUTPUT_FILES = (WORKBOOK, REPORT, "front.csv", "visits.csv", RUN_FILE, "comparison.csv", "levels.csv", "bounds.csv")
