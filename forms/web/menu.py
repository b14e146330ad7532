"""The menu: each feature lists its pages in `MENU`, and a person sees those they may open."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import chain

from flask import current_app, request

from depot.reference.staff.roles import Role
from forms.web.access import may_open
from forms.web.context import me


@dataclass(frozen=True)
class MenuItem:
    endpoint: str
    label: object
    order: int
    home_of: Collection[Role] = ()
    """The roles that land here on signing in."""
    group: str = "main"
    """`main` is the top bar; `administration` is the row of tabs on those pages."""
    other_label: object = None
    """Shown to somebody whose other role has a page of the same name."""

    @property
    def feature(self) -> str:
        return self.endpoint.rpartition(".")[0]


def menu(group: str = "main") -> list[MenuItem]:
    items: list[MenuItem] = current_app.extensions["depot_menu"]
    shown = [item for item in items if item.group == group and may_open(item.endpoint)]

    def has_namesake(item: MenuItem) -> bool:
        return any(other is not item and str(other.label) == str(item.label) for other in shown)

    return [
        replace(item, label=item.other_label) if item.other_label and has_namesake(item) else item
        for item in shown
    ]


def current_item(items: list[MenuItem]) -> MenuItem | None:
    """The item of this page, else of its feature, else of a feature whose tabs stand beside this one's."""
    every: list[MenuItem] = current_app.extensions["depot_menu"]
    tabs = {item.group for item in every if item.feature == request.blueprint} - {"main"}
    beside = {item.feature for item in every if item.group in tabs}
    same_page = (item for item in items if item.endpoint == request.endpoint)
    same_feature = (item for item in items if item.feature == request.blueprint)
    same_tabs = (item for item in items if item.group == "main" and item.feature in beside)
    return next(chain(same_page, same_feature, same_tabs), None)


def landing_endpoint() -> str:
    items = menu()
    homes = (item for role in me().roles for item in items if role in item.home_of)
    return next(homes, items[0]).endpoint
