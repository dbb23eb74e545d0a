"""Adding regions to a ReadingOrder and taking them out, leaving the rest as it is."""

from collections.abc import Collection, Iterator
from typing import Any

from ocrd_models.ocrd_page import OrderedGroupType, PageType, ReadingOrderType, RegionRefIndexedType, RegionRefType

from ocrd_tfskew.page.tree import regions

_ORDERED = ("RegionRefIndexed", "OrderedGroupIndexed", "UnorderedGroupIndexed")
_UNORDERED = ("RegionRef", "OrderedGroup", "UnorderedGroup")


def add_to_order(page: PageType, new: list[str], after: str | None, group_id: str) -> None:
    """List new regions right after another one, or at the end. A page without an order gets one."""
    root = _root(page)
    if root is None:
        root = OrderedGroupType(id=group_id)
        page.ReadingOrder = ReadingOrderType(OrderedGroup=root)
        new = [region.id for region in regions(page, "Text")]
    group = next(
        (group for group in _groups(root) if after and any(m.regionRef == after for m in _members(group))), root
    )
    if not hasattr(group, "RegionRefIndexed"):
        group.RegionRef += [RegionRefType(regionRef=name) for name in new]
        return
    members = _members(group)
    index = next(
        (m.index + 1 for m in members if after and m.regionRef == after), members[-1].index + 1 if members else 0
    )
    for member in members:
        member.index += len(new) * (member.index >= index)
    group.RegionRefIndexed += [RegionRefIndexedType(index=index + n, regionRef=name) for n, name in enumerate(new)]


def forget_regions(page: PageType, gone: Collection[str]) -> None:
    """Remove every reference to these regions, and whatever that leaves empty."""
    root = _root(page)
    for group in reversed(list(_groups(root)) if root is not None else []):
        group.regionRef = None if group.regionRef in gone else group.regionRef
        for name in _ORDERED if hasattr(group, "RegionRefIndexed") else _UNORDERED:
            is_ref = name.startswith("RegionRef")
            setattr(
                group, name, [m for m in getattr(group, name) if (m.regionRef not in gone if is_ref else _members(m))]
            )
        for index, member in enumerate(_members(group) if gone and hasattr(group, "RegionRefIndexed") else ()):
            member.index = index
    if root is not None and not _members(root):
        page.ReadingOrder = None
    if page.Layers is not None:
        for layer in page.Layers.Layer:
            layer.RegionRef = [ref for ref in layer.RegionRef if ref.regionRef not in gone]
        page.Layers.Layer = [layer for layer in page.Layers.Layer if layer.RegionRef]
        page.Layers = page.Layers if page.Layers.Layer else None
    if page.Relations is not None:
        links = page.Relations.Relation
        links[:] = [
            link for link in links if {link.SourceRegionRef.regionRef, link.TargetRegionRef.regionRef}.isdisjoint(gone)
        ]
        page.Relations = page.Relations if links else None


def in_reading_order(page: PageType) -> list[Any]:
    """The text regions: first those in the ReadingOrder, then the rest as they stand."""
    root = _root(page)
    rank = {name: n for n, name in enumerate(_references(root) if root is not None else ())}
    return sorted(regions(page, "Text"), key=lambda region: rank.get(region.id, len(rank)))


def group_ids(page: PageType) -> list[str]:
    root = _root(page)
    return [group.id for group in _groups(root)] if root is not None else []


def _root(page: PageType) -> Any:
    order = page.ReadingOrder
    return None if order is None else order.OrderedGroup or order.UnorderedGroup


def _members(group: Any) -> list[Any]:
    members = [member for name in _ORDERED + _UNORDERED for member in getattr(group, name, ())]
    return sorted(members, key=lambda member: member.index) if hasattr(group, "RegionRefIndexed") else members


def _groups(group: Any) -> Iterator[Any]:
    yield group
    for member in _members(group):
        if hasattr(member, "caption"):
            yield from _groups(member)


def _references(node: Any) -> Iterator[str]:
    if node.regionRef:
        yield node.regionRef
    for member in _members(node):
        yield from _references(member)
