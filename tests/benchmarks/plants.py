"""The large models that the speed benchmark checks. Each is seeded, so it is the same every time."""

import math

import numpy as np

from sample_models.builder import Builder, placement, regular
from sample_models.make import HEADER
from sample_models.parts import CONCRETE, ROD, Base, grid

COMBINATIONS = 50


def write(model, names, folder, stem, scale=1.0):
    """The model and its loads, in which all six components act."""
    random = np.random.default_rng(1)
    rows = [HEADER]
    for name in names:
        loads = scale * random.uniform(
            [-150, -15, -15, -8, -8, -0.3], [40, 15, 15, 8, 8, 0.3], (COMBINATIONS, 6)
        )
        rows += [
            f"{name},LC{number},{','.join(f'{load:.2f}' for load in row)}"
            for number, row in enumerate(loads, 1)
        ]
    (folder / f"{stem}.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    return model.write(folder / f"{stem}.ifc"), folder / f"{stem}.csv"


def add_base(model, random, name, bolts):
    """As exporters do, each size of bolt is drawn once and mapped into place."""
    size = float(random.choice([20, 24, 30])), float(random.choice(range(250, 451, 25)))
    base = Base(name, grid(*random.uniform(160, 300, 2)), *size, gap=30, height=random.uniform(3000, 6000))
    if size not in bolts:
        bolts[size] = model.shape_map(base.anchor(model, 0, 0))
    base.plate(model)
    placed = model.mapped(bolts[size])
    for number, (x, y) in enumerate(base.positions, 1):
        with model.at(placement(x, y)):
            model.element("IfcMechanicalFastener", f"{name}-A{number}", [placed], ROD)


def places(count):
    side = math.ceil(math.sqrt(count))
    return [(6000.0 * (number % side), 6000.0 * (number // side)) for number in range(count)]


def plant(folder, count):
    """Four-anchor bases on pedestals on pads, no two alike; every tenth pedestal is octagonal."""
    random, model, bolts = np.random.default_rng(0), Builder(name="Plant"), {}
    for number, (x, y) in enumerate(places(count)):
        with model.at(placement(x, y)):
            (wide, long), height = random.uniform(330, 480, 2), random.uniform(600, 1400)
            shape = (
                model.box(-wide, wide, -long, long, -height, 0)
                if number % 10
                else model.prism(regular(8, 2 * wide + 150), -height, 0)
            )
            model.element("IfcColumn", f"Pedestal {number}", [shape], CONCRETE)
            size = random.uniform(900, 1400)
            model.element(
                "IfcFooting",
                f"Pad {number}",
                [model.box(-size, size, -size, size, -height - 500, -height)],
                CONCRETE,
            )
            add_base(model, random, f"BP{number}", bolts)
    return write(model, [f"BP{number}" for number in range(count)], folder, f"plant{count}")


def raft(folder, count):
    """Bases on one raft, with an opening beside every fourth."""
    random, model, bolts = np.random.default_rng(0), Builder(name="Raft"), {}
    far = max(max(place) for place in places(count)) + 1000
    slab = model.element("IfcSlab", "Raft", [model.box(-1000, far, -1000, far, -700, 0)], CONCRETE)
    for number, (x, y) in enumerate(places(count)):
        with model.at(placement(x, y)):
            add_base(model, random, f"BP{number}", bolts)
            if number % 4 == 0:
                left, front = random.uniform(-900, -700), random.uniform(-300, 0)
                model.opening(slab, [model.box(left, left + 350, front, front + 600, -800, 100)])
    return write(model, [f"BP{number}" for number in range(count)], folder, f"raft{count}")


def ring(folder, count):
    """One plate with a ring of anchors, 150 apart, on a round pier."""
    model, radius = Builder(name="Ring"), 150 * count / math.tau
    model.element("IfcColumn", "Pier", [model.cylinder(2 * radius + 700, -3000, 0)], CONCRETE)
    angles = np.linspace(0, math.tau, count, endpoint=False)
    Base("BP", (radius * np.column_stack([np.cos(angles), np.sin(angles)])).tolist(), 24, 500, gap=30).build(
        model
    )
    return write(model, ["BP"], folder, f"ring{count}", scale=count / 8)
