#!/usr/bin/env python3
"""Local search over sections, with students seated greedily. It needs only the standard library.

zouban bench --suite quick --solver './examples/climb.py[steps=500]'
"""

import argparse
import json
import random
import time
from collections import Counter
from itertools import permutations

parser = argparse.ArgumentParser()
parser.add_argument("instance")
parser.add_argument("--seed", type=int)
parser.add_argument("--time-limit", type=float)
parser.add_argument("--start")
parser.add_argument("--steps", type=int, default=1000)
args = parser.parse_args()
deadline = time.monotonic() + args.time_limit
random.seed(args.seed)

with open(args.instance, encoding="utf-8") as file:
    instance = json.load(file)
rooms = {room["id"]: room for room in instance["rooms"]}
teachers = {subject["id"]: subject["teachers"] for subject in instance["subjects"]}
groups = {}
for student in instance["students"]:
    groups.setdefault((student["class"], tuple(sorted(student["subjects"]))), []).append(student["id"])


def seat(offerings):
    """Returns the number of breaches of the rules, the objective, and each student's rooms."""
    sections, size, assignments, broken, moves = {}, Counter(), {}, 0, 0
    for room, taught in offerings.items():
        broken += 100 * (rooms[room]["kind"] == "admin" and len(set(taught) - {None}) < 3)
        broken += 100 * len(set(rooms[room].get("required", [])) - set(taught))
        for slot, subject in enumerate(taught):
            if subject is not None:
                sections.setdefault((slot, subject), []).append(room)
    broken += sum(20 * max(0, len(hosts) - teachers[subject]) for (_, subject), hosts in sections.items())

    def room_for(home, slot, subject):
        free = [room for room in sections.get((slot, subject), []) if size[room, slot] < rooms[room]["max"]]
        return home if home in free else min(free, key=lambda room: size[room, slot], default=None)

    for (home, subjects), waiting in sorted(groups.items(), key=lambda group: -len(group[1])):
        while waiting:
            routes = [[room_for(home, *lesson) for lesson in enumerate(order)] for order in permutations(subjects)]
            route = max(
                (route for route in routes if None not in route), key=lambda route: route.count(home), default=None
            )
            if route is None:
                broken += len(waiting)
                break
            count = min(len(waiting), *(rooms[room]["max"] - size[room, slot] for slot, room in enumerate(route)))
            size.update({(room, slot): count for slot, room in enumerate(route)})
            moves += count * (3 - route.count(home))
            assignments.update(dict.fromkeys(waiting[:count], route))
            waiting = waiting[count:]
    shortfall = sum(
        max(0, rooms[room]["min"] - size[room, slot]) for (slot, _), hosts in sections.items() for room in hosts
    )
    return broken, moves + instance.get("shortfallWeight", 5) * shortfall, assignments


def favourites(room):
    demand = Counter(
        subject for student in instance["students"] if student["class"] == room for subject in student["subjects"]
    )
    return random.sample(([subject for subject, _ in demand.most_common()] + [None] * 3)[:3], 3)


offerings = {room: favourites(room) for room in rooms}
if args.start:
    with open(args.start, encoding="utf-8") as file:
        offerings = json.load(file)["offerings"]
present = best = float("inf")
for step in range(10 * args.steps):
    # Without a plan yet, it goes on longer.
    if time.monotonic() > deadline or (step >= args.steps and best < float("inf")):
        break
    room = random.choice(list(rooms))
    taught = random.sample(offerings[room], 3)
    if random.random() < 0.5:
        taught[random.randrange(3)] = random.choice([*teachers, None])
    candidate = {**offerings, room: taught}
    broken, objective, assignments = seat(candidate)
    if objective < best and not broken:
        best = objective
        print(f"step {step}: {objective}")  # Anything but a result goes to the run's log.
        print(json.dumps({"plan": {"version": 1, "offerings": candidate, "assignments": assignments}}), flush=True)
    cost = objective + 30 * broken
    if cost <= present + random.expovariate(1 / (5 if best < float("inf") else 100)):
        offerings, present = candidate, cost
