"""Stage 2 on CP-SAT (pip install ortools). It hands in slottings, and leaves the seating to zouban."""

from __future__ import annotations

import argparse
import json
import time
from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from pathlib import Path

began = time.monotonic()
from ortools.sat.python import cp_model  # noqa: E402 (the import is slow, and on our clock)

parser = argparse.ArgumentParser()
parser.add_argument("instance", type=Path)
parser.add_argument("--seed", type=int)
parser.add_argument("--time-limit", type=float)
parser.add_argument("--start")
arguments = parser.parse_args()
instance = json.loads(arguments.instance.read_text(encoding="utf-8"))
rooms = {room["id"]: room for room in instance["rooms"]}
teachers = {subject["id"]: subject["teachers"] for subject in instance["subjects"]}
groups = Counter((student["class"], tuple(sorted(student["subjects"]))) for student in instance["students"])
weight = Fraction(instance.get("shortfallWeight", 5)).limit_denominator(10**6)
SLOTS = range(3)

model = cp_model.CpModel()
is_open = {key: model.new_bool_var("") for key in product(rooms, SLOTS, teachers)}
# How many students of a class take their subjects in an order.
follow = {}
for (home, subjects), size in groups.items():
    own = {(home, order): model.new_int_var(0, size, "") for order in permutations(subjects)}
    model.add(sum(own.values()) == size)
    follow.update(own)

for r, room in rooms.items():
    for t in SLOTS:
        model.add_linear_constraint(sum(is_open[r, t, k] for k in teachers), int(room["kind"] == "admin"), 1)
    for k in teachers:
        least, most = int(k in room.get("required", [])), 1 if room["kind"] == "admin" else 3
        model.add_linear_constraint(sum(is_open[r, t, k] for t in SLOTS), least, most)

stayers, shortfalls = [], []
for t, k in product(SLOTS, teachers):
    takers = [(home, count) for (home, order), count in follow.items() if order[t] == k]
    loads = []
    for r, room in rooms.items():
        load, stay, short = (model.new_int_var(0, room["max"], "") for _ in range(3))
        model.add(load <= room["max"] * is_open[r, t, k])
        model.add(load + short >= room["min"] * is_open[r, t, k])
        model.add(stay <= load)
        model.add(stay <= sum(count for home, count in takers if home == r))
        loads.append(load)
        stayers.append(stay)
        shortfalls.append(short)
    model.add(sum(loads) == sum(count for _, count in takers))
    model.add(sum(is_open[r, t, k] for r in rooms) <= teachers[k])
moves = 3 * len(instance["students"]) - sum(stayers)
model.minimize(weight.denominator * moves + weight.numerator * sum(shortfalls))


def tell(**result: object) -> None:
    print(json.dumps(result), flush=True)


class Reporter(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self) -> None:
        offerings = {
            r: [next((k for k in teachers if self.value(is_open[r, t, k])), None) for t in SLOTS] for r in rooms
        }
        orders = [
            {"class": home, "order": order, "students": self.value(count)} for (home, order), count in follow.items()
        ]
        tell(slotting={"offerings": offerings, "orders": orders})


solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
solver.parameters.linearization_level = 2
solver.parameters.random_seed = arguments.seed
solver.parameters.max_time_in_seconds = max(0.01, arguments.time_limit - 0.1 - (time.monotonic() - began))
status = solver.solve(model, Reporter())
tell(stats={"nodes": solver.num_branches, "conflicts": solver.num_conflicts})
if status == cp_model.INFEASIBLE:
    tell(infeasible=True)
elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    tell(bound=solver.best_objective_bound / weight.denominator)
