// The paper's second goal, as rows of the grouped model. Like whole.ts, it uses only what `zouban/models` gives a user.
// Decoding may seat the students otherwise, but of a slotting's cheapest seatings the closed form has the fewest mixed sections.
import { type Course, coursesOf, takesCourse } from "../../instances/problem/courses.js";
import { ALL_SLOTS, type Instance, type Room, type Student } from "../../instances/problem/instance.js";
import { groupBy, sum } from "../../support/arrays.js";
import { type Term, times } from "../linear/linear-model.js";
import type { GroupedModel } from "./grouped-model.js";

/** A room's course, with its class's groups that take it, and by slot the variable m, which is 1 if the section is mixed. */
interface Offer extends Course {
  readonly room: Room;
  readonly home: readonly (readonly Student[])[];
  readonly m: readonly number[];
}

/** Gives variables that add up to at least the mixed sections. */
export function addMixed(grouped: GroupedModel, instance: Instance): number[] {
  const { model } = grouped;
  const classes = groupBy(grouped.groups, ([student]) => student.class);
  const byCourse = coursesOf(instance).map((course, k) =>
    instance.rooms.map((room, r): Offer => ({
      ...course,
      room,
      home: (classes.get(room.id) ?? []).filter(([student]) => takesCourse(instance, student, course)),
      m: ALL_SLOTS.map((t) => model.addVariable(`mixed_${r}_${t}_${k}`, { upper: 1 })),
    })),
  );
  for (const offers of byCourse) {
    for (const offer of offers) markGuests(grouped, offer);
    hostMovers(grouped, offers);
  }
  return byCourse.flat().flatMap(({ m }) => m);
}

/** m ≤ x and load − stayers ≤ max · m. A section without guests also falls short by what its own class lacks. */
function markGuests({ model, section, load, shortfall, stayers }: GroupedModel, offer: Offer): void {
  const { room, subject, tier, home, m } = offer;
  const lacking = room.min - sum(home.map(({ length }) => length));
  for (const t of ALL_SLOTS) {
    const [x, n, d] = [section, load, shortfall].map((of) => of(room.id, t, subject, tier));
    const staying = home.map(([{ id }]) => stayers(id, t, subject));
    model.addRow(
      "mixed",
      [
        [1, m[t]],
        [-1, x],
      ],
      "<=",
      0,
    );
    model.addRow("guests", [[1, n], ...times(-1, staying), [-room.max, m[t]]], "<=", 0);
    if (lacking > 0)
      model.addRow(
        "unfilled",
        [
          [1, d],
          [-lacking, x],
          [lacking, m[t]],
        ],
        ">=",
        0,
      );
  }
}

/**
 * Whoever moves needs another room's mixed section: in that slot, and so at least one unless the class is taught the course at
 * home. This adds no rule. Without it the LP mixes a sliver of a section for a few guests.
 */
function hostMovers({ model, section, takers, stayers }: GroupedModel, offers: readonly Offer[]): void {
  const totals = ALL_SLOTS.map((t) => {
    const total = model.addVariable(`mixed_${model.variableCount}`, { upper: offers.length });
    model.addRow("total", [[-1, total], ...offers.map(({ m }): Term => [1, m[t]])], "=", 0);
    return total;
  });
  for (const { room, subject, tier, home, m } of offers.filter(({ home }) => home.length > 0)) {
    const taught = ALL_SLOTS.map((t) => section(room.id, t, subject, tier));
    model.addRow("hosted", [...times(1, totals), ...times(-1, m), ...times(1, taught)], ">=", 1);
    for (const t of ALL_SLOTS)
      for (const { 0: student, length } of home) {
        const movers: Term[] = [
          [1, takers(student.id, t, subject)],
          [-1, stayers(student.id, t, subject)],
        ];
        model.addRow("hosted", [...movers, [-length, totals[t]], [length, m[t]]], "<=", 0);
      }
  }
}
