"""`unlisted_breaks.py CHANGELOG REPORT...` fails on each source break in japicmp's XML that the changelog does not list.

A break is listed by a bullet that starts with "Breaks:", and names it in its first sentence as `Type.member` or `Type`.
"""

import re
import sys
import xml.etree.ElementTree as tree
from pathlib import Path


def listed(changelog):
    sentences = re.findall(r"^- Breaks:((?:`[^`]*`|[^`.])*)", changelog, re.MULTILINE)
    return {name for sentence in sentences for name in re.findall(r"`([\w.]+)[^`]*`", sentence)}


def causes(element):
    changes = element.iterfind("compatibilityChanges/compatibilityChange")
    return [change.get("type") for change in changes if change.get("sourceCompatible") == "false"]


def breaks(report):
    """Yields each break's type, its name and its cause. A change to what a type extends counts as one to the type."""
    for changed in tree.parse(report).iterfind("classes/class"):
        owner = changed.get("fullyQualifiedName").rpartition(".")[2].replace("$", ".")
        for part in [changed, *changed.iterfind("superclass"), *changed.iterfind("interfaces/interface")]:
            yield from ((owner, owner, cause) for cause in causes(part))
        for kind in "constructor", "method", "field":
            for member in changed.iterfind(f"{kind}s/{kind}"):
                name = "new" if kind == "constructor" else member.get("name")
                yield from ((owner, f"{owner}.{name}", cause) for cause in causes(member))


allowed = listed(Path(sys.argv[1]).read_text(encoding="utf-8"))
found = sorted({each for report in sys.argv[2:] for each in breaks(report)})
unlisted = [f"{name}: {cause}" for owner, name, cause in found if not {owner, name} & allowed]
if unlisted:
    sys.exit(f"These break programs, and {sys.argv[1]} gives no upgrade step for them:\n  " + "\n  ".join(unlisted))
