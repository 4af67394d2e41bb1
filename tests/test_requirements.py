"""What the code imports is declared in pyproject.toml, and pinned in the requirements files."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions, requires

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.servers import ROOT

PACKAGES = ("blockdesk", "stations", "orders")
IMPORT = re.compile(
    r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?(?:  #.*)?$)", re.MULTILINE
)
DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]


def pinned(*names):
    text = "\n".join((ROOT / name).read_text(encoding="utf-8") for name in names)
    return dict(re.findall(r"^([\w-]+)==([\w.]+)", text, re.MULTILINE))


def imported(*folders):
    """The distributions that these folders' code needs."""
    sources = (
        path.read_text(encoding="utf-8") for folder in folders for path in (ROOT / folder).rglob("*.py")
    )
    modules = {one or other for source in sources for one, other in IMPORT.findall(source)}
    providers = packages_distributions()
    outside = modules - {*sys.stdlib_module_names, *PACKAGES, "tests", "launchers"}
    return {canonicalize_name(providers.get(module, [module])[0]) for module in outside}


def test_everything_that_the_product_imports_is_declared():
    needed = imported(*PACKAGES, "launchers")
    assert "django" in needed
    assert needed - {canonicalize_name(Requirement(each).name) for each in DECLARED} == set()


def test_everything_declared_is_pinned_within_its_range():
    pins = pinned("requirements.txt")
    assert [str(r) for r in map(Requirement, DECLARED) if pins.get(r.name, "0") not in r.specifier] == []


def test_everything_that_the_tests_import_is_pinned():
    assert imported("tests") - set(pinned("requirements.txt", "requirements-test.txt")) == set()


def test_whatever_a_pinned_package_always_needs_is_pinned_too():
    pins = pinned("requirements.txt", "requirements-test.txt")
    needs = [Requirement(each) for name in pins for each in requires(name) or ()]
    assert {canonicalize_name(need.name) for need in needs if not need.marker} - set(pins) == set()
