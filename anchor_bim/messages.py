"""Every message about a connection or a run, under its stable code."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from anchor_bim.text import Text, _

Level = Literal["critical", "advisory", "suggestion"]


@dataclass(frozen=True, slots=True)
class Message:
    """A critical message rules out a pass, for its connection or for the run."""

    level: Level
    code: str
    clause: str
    text: Text


CATALOG: dict[str, Message] = {}


def message(code: str, /, clause: str | None = None, **values: object) -> Message:
    entry = CATALOG[code]
    if not values and clause is None:
        return entry
    return replace(entry, clause=clause or entry.clause, text=entry.text.filled(**values))


def _define(level: Level, entries: dict[str, tuple[str, Text]]) -> None:
    CATALOG.update({code: Message(level, code, clause, text) for code, (clause, text) in entries.items()})


_define(
    "critical",
    {
        # What the model lacks
        "no_connection": (
            "",
            _(
                "No anchored connection was found. Steel and concrete may be in separate files: give them "
                "all."
            ),
        ),
        "no_host": (
            "",
            _(
                "No concrete was found around the anchors. Add the model that holds it, or give its element "
                "the role 'concrete' in a rule."
            ),
        ),
        "no_attachment": (
            "",
            _(
                "The anchor holds no plate. Add the model that holds the steel, or give its element the role "
                "'plate' in a rule."
            ),
        ),
        "no_anchors": (
            "",
            _(
                "A plate bears on concrete, but no anchors are modelled (plates of this name: {count}). "
                "Model the rods, or check it with calc."
            ),
        ),
        "host_unreadable": (
            "",
            _("The concrete {element} cannot be read: {reason}. Export it again as a closed solid."),
        ),
        "host_material_unknown": (
            "",
            _("Nothing says that {element} is concrete. Give it a material, or set concrete.fc."),
        ),
        "part_unreadable": (
            "",
            _(
                "{element} lies in this connection but cannot be read: {reason}. Export it again, or exclude "
                "it in a rule."
            ),
        ),
        "anchor_unreadable": (
            "",
            _(
                "{element} may be an anchor but cannot be read: {reason}. Export it again, or exclude it in "
                "a rule."
            ),
        ),
        "unmeasurable": ("", _("The connection could not be worked out: {reason}. Check it with calc.")),
        "too_many_anchors": ("", _("The plate has more than the limit of {count} anchors.")),
        "type_unknown": (
            "17.1.2",
            _(
                "The rods are straight, with no head or hook. The figures are for an adhesive anchor; set "
                "anchor.type."
            ),
        ),
        "mixed_anchors": (
            "17.1.2",
            _(
                "The anchors of this plate are not all of one type. The figures take the weakest; check it "
                "with calc."
            ),
        ),
        "bad_input": ("", _("{reason}")),
        "no_loads": (
            "17.4",
            _(
                "No loads were given for this connection. Add rows for it to a load table, or use "
                "--geometry-only."
            ),
        ),
        "unmatched_loads": ("", _("{file}: {count} load row(s) match no connection: {names}.")),
        # Outside the chapter
        "cast_in_channel": (
            "17.1.5",
            _(
                "Cast-in channels are outside Chapter 17 (channels of this name: {count}). Check them to "
                "their maker's report."
            ),
        ),
        "strip_anchors": (
            "17.1.2",
            _(
                "A plate is held by flat strips or other steel that is not a round anchor (plates of this "
                "name: {count}). That is outside Chapter 17."
            ),
        ),
        "shared_buried_plate": (
            "17.1.5",
            _("Several anchors share one plate or bar at the buried end, which is outside Chapter 17."),
        ),
        "grouted_anchor": ("17.1.5", _("Anchors set in grout are outside Chapter 17.")),
        "through_concrete": (
            "17.1.5",
            _(
                "An anchor runs out of the concrete after {depth}. Through-bolts are outside Chapter 17; the "
                "figures use that depth."
            ),
        ),
        "fatigue_or_impact": ("17.1.4", _("High-cycle fatigue and impact are outside Chapter 17.")),
        "hinge_zone": (
            "17.10.2",
            _(
                "Anchors in a plastic hinge zone are outside Chapter 17. Move them, or detail anchor "
                "reinforcement to carry the load out of the zone."
            ),
        ),
        # Product data
        "embedment_missing": (
            "17.6.2.2",
            _(
                "A mechanical anchor's h_ef is less than its embedded length. Give anchor.hef from its "
                "report; the figures use the embedded length."
            ),
        ),
        "product_value_missing": ("17.1.2", _("Give {keys} from the product's report.")),
        "hook_length_missing": ("17.6.3.2.2", _("Give anchor.eh, the hook's length. The figures use 3 d_a.")),
        "product_size_missing": ("17.1.2", _("The product {product} has no size of {diameter}.")),
        "not_qualified_cracked": ("17.6.2.5", _("The product is not qualified for cracked concrete.")),
        "not_qualified_seismic": (
            "17.10.3",
            _("A post-installed anchor must be qualified for earthquakes. Give {keys} from its report."),
        ),
        "not_qualified_overhead": (
            "17.2.3",
            _(
                "An adhesive anchor in a horizontal or upward hole must be qualified for it. Set "
                "anchor.overhead_qualified from its report."
            ),
        ),
        "strength_not_qualified": (
            "17.3.1",
            _(
                "Post-installed anchors need tests in concrete of {fc}. Give anchor.fc_min or anchor.fc_max "
                "from the report."
            ),
        ),
        # Checks
        "limit_broken": ("17.9", _("{limit}: {provided} against a limit of {required}.")),
        "strength_exceeded": ("17.5.2", _("{mode} is overloaded in {combination}: ratio {ratio}.")),
        "no_equilibrium": (
            "17.2.1",
            _(
                "The anchors and the plate cannot balance {combination}: one anchor takes no torsion, and a "
                "moment needs a lever arm."
            ),
        ),
        "ductility_not_met": ("17.10.5.3", _("The ductile-anchor option is not met: {reason}.")),
        "ductility_data_missing": ("17.10.5.3", _("The ductile-anchor option needs {keys}.")),
        "lugs_not_square": (
            "17.11.2",
            _("The lugs are neither parallel nor square to each other, which is not covered."),
        ),
    },
)

_define(
    "advisory",
    {
        "element_unreadable": ("", _("{element} was skipped: {reason}.")),
        "excluded": ("", _("{count} connection(s) were left out by a rule.")),
        "composite_studs": (
            "17.1.2",
            _(
                "Studs on {count} composite beam(s) were left to the steel code. A rule with the role "
                "'plate' checks them as anchors."
            ),
        ),
        "placement_inferred": (
            "",
            _(
                "{file} has no map conversion but another model has. It was placed where it lies nearest to "
                "that one."
            ),
        ),
        "rule_unused": ("", _("The rule {match} matches no element.")),
        "unloaded_connections": ("", _("{count} connection(s) have no loads: {names}.")),
        "setting_overruled": (
            "",
            _(
                "The model gives {key} = {used}, so the setting {ignored} was not used. A rule would "
                "overrule the model."
            ),
        ),
        "model_overruled": ("", _("{key} = {used} was used, though the model gives {ignored}.")),
        "unsafe_defaults": (
            "",
            _(
                "Unless the inputs say otherwise, seismic design does not apply and the concrete is "
                "normalweight. These two assumptions are not on the safe side."
            ),
        ),
        "rigid_plate": (
            "17.2.1",
            _(
                "Anchor forces assume a rigid plate. The plate, its welds and bearing on the concrete are "
                "not checked."
            ),
        ),
        "grout_assumed": ("17.7.1.2.1", _("The gap of {gap} under the plate is assumed to be grouted.")),
        "stand_off": (
            "17.7.1",
            _(
                "The plate stands {gap} clear. Rod bending is checked by the lever-arm method of ETAG 001 "
                "Annex C and buckling by AISC 360 E3, both outside Chapter 17."
            ),
        ),
        "encased": ("", _("The plate is encased. The concrete above its underside is ignored.")),
        "unequal_anchors": (
            "17.6.2",
            _("The anchors differ in size or depth. The least d_a and h_ef are used for all."),
        ),
        "head_not_drawn": (
            "17.6.3",
            _("No head or hook is modelled, so h_ef is the embedded length less one diameter."),
        ),
        "embedment_capped": (
            "17.6.2",
            _("The h_ef given, {hef}, is more than the {length} that is embedded, so it was not used."),
        ),
        "embedment_not_listed": (
            "17.6.2.2",
            _("The product {product} does not list this h_ef, so the next shallower one, {hef}, is used."),
        ),
        "lug_ignored": (
            "17.11",
            _(
                "{element} enters the concrete under the plate but is not an upright flat lug. The anchors "
                "take the shear."
            ),
        ),
        "host_cut": (
            "17.7.2",
            _(
                "The concrete is very large, so only {window} each way was used and the cut counts as an "
                "edge. That is on the safe side."
            ),
        ),
        "join_gain": (
            "17.6.2.1",
            _(
                "{element} touches the host but may be across a joint, so it does not count. With "
                "concrete.join = true, {mode} would gain {gain}%."
            ),
        ),
        "shared_concrete": ("17.2.1.1", _("Breakout areas are shared with {names}.")),
        "bodies_meet": (
            "17.2.1.1",
            _(
                "The breakout body meets that of {names} from another face of the member. This is not "
                "checked."
            ),
        ),
        "group_action": (
            "17.5.1.3.1",
            _("{count} anchors act as a group, with {share}% of the area that they would have apart."),
        ),
        "reduced_embedment": (
            "17.6.2.1.2",
            _("Three or more edges are near, so h_ef is reduced from {hef} to {reduced}."),
        ),
        "reduced_edge_distance": (
            "17.7.2.1.2",
            _("The member is narrow and thin, so c_a1 is reduced from {distance} to {reduced}."),
        ),
        "edge_effect": ("17.6.2.4", _("An edge {distance} away lowers the breakout strength.")),
        "sustained_load": (
            "17.5.2.2",
            _(
                "Adhesive anchors creep under sustained tension. All tension counts as sustained unless a "
                "load gives N_sustained."
            ),
        ),
        "default_bond": (
            "17.6.5.2.5",
            _(
                "Default bond stresses need an ACI 355.4 product in a hammer-drilled hole, set at 10 °C (50 "
                "°F) or more in concrete at least 21 days old."
            ),
        ),
        "overhead_inspection": (
            "17.2.3",
            _(
                "Horizontal or overhead adhesive anchors in sustained tension need a certified installer and "
                "continuous inspection."
            ),
        ),
        "cracking_assumed": ("17.6.2.5", _("The concrete is assumed to be cracked.")),
        "confirm_cracked": (
            "17.6.2.5",
            _(
                "Confirm that the product is qualified for cracked concrete, and set "
                "anchor.cracked_qualified."
            ),
        ),
        "special_inspection": (
            "17.5.3",
            _("A Category {category} anchor is sensitive to installation and needs special inspection."),
        ),
        "strength_capped": ("17.3.1", _("{symbol} is capped at {cap}.")),
        "hook_capped": ("17.6.3.2.2", _("Only 4.5 d_a of the hook counts.")),
        "torque_limit": (
            "17.9.2",
            _(
                "The anchors are assumed not to be torqued. Torqued ones would need a spacing and edge "
                "distance of {required}."
            ),
        ),
        "reduced_diameter": (
            "17.9.3",
            _("The anchors are too close, so strengths use a diameter of {diameter}."),
        ),
        "front_row_lost": (
            "17.7.1.1",
            _("A nearer row of welded anchors would break out, so the others take all the shear in steel."),
        ),
        "uncracked_seismic": (
            "17.10.5.4",
            _("Uncracked concrete must be shown to stay uncracked in an earthquake."),
        ),
        "seismic_option": ("17.10", _("Earthquake {action}: {requirement}")),
        "reinforcement_not_counted": (
            "17.5.2.1",
            _("The anchor reinforcement does not replace breakout: {reason}."),
        ),
        "bars_every_edge": (
            "17.5.2.1",
            _(
                "The shear bars are taken to run toward every edge. If not, give "
                "reinforcement.shear.direction."
            ),
        ),
        "lug_hole": (
            "17.11.1.2",
            _(
                "A level plate needs an inspection hole of {size} beside each long side of a lug. The lug's "
                "steel and welds are not checked."
            ),
        ),
    },
)

_define(
    "suggestion",
    {
        "fix": ("", _("{change}: {utilization}")),
        "no_single_fix": ("", _("No single change is enough.")),
        "reinforcement_needed": (
            "17.5.2.1",
            _("{mode} could be replaced by {area} of developed anchor reinforcement with f_y = {fy}."),
        ),
    },
)
