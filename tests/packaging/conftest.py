import sys
from pathlib import Path

# The bundle's own code is not installed; the recipe finds it in the same way.
sys.path.append(str(Path(__file__).parents[2] / "packaging"))
