#!/usr/bin/env python3
"""Best fit decreasing, as an algorithm for mixtape: --algo examples/bfd.py"""

import json
import sys
from collections import Counter

instance = json.load(sys.stdin)
items: list[dict] = instance["items"]
rooms: list[int] = []  # the free space of each bin
groups: list[Counter] = []  # how many items of each group it has
answer = [0] * len(items)

for number in sorted(range(len(items)), key=lambda number: -items[number]["size"]):
    size, group = items[number]["size"], items[number]["group"]
    fitting = [bin for bin, room in enumerate(rooms) if size <= room
               and (group is None or groups[bin][group] < instance["max_per_group"])
               and sum(groups[bin].values()) != instance["max_items"]]
    best = min(fitting, key=lambda bin: rooms[bin], default=len(rooms))
    if best == len(rooms):
        rooms.append(instance["capacity"])
        groups.append(Counter())
    rooms[best] -= size
    groups[best][group] += 1
    answer[number] = best

print(json.dumps(answer))
