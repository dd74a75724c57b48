// Free sections and whole subjects, as rows of the grouped model. They use only what `zouban/models` gives a user.
import { seat, slottingIn } from "../../core/slotting-by-ids.js";
import {
  type Course,
  courseNumbers,
  coursesOf,
  covers,
  isSameCourse,
  limitsOf,
  takesCourse,
} from "../../instances/problem/courses.js";
import { ALL_SLOTS, hasFreeSections, type Instance } from "../../instances/problem/instance.js";
import { type FreeCandidate, ruledCandidates } from "../../instances/problem/whole.js";
import { groupBy, sum } from "../../support/arrays.js";
import { type Term, times } from "../linear/linear-model.js";
import type { GroupedModel } from "./grouped-model.js";

/** With its variable f in each slot, which is 1 if the section is open then, and free. */
type FreeSection = FreeCandidate & { readonly f: readonly number[] };

/** `grouped` is the model of the instance's relaxation. */
export function withWholeRules(grouped: GroupedModel, instance: Instance): GroupedModel {
  const { model } = grouped;
  const numberOf = courseNumbers(instance);
  const sections = ruledCandidates(instance).map((candidate): FreeSection => {
    const [r, k] = [instance.rooms.indexOf(candidate.room), numberOf(candidate)];
    return { ...candidate, f: ALL_SLOTS.map((t) => model.addVariable(`f_${r}_${t}_${k}`, { upper: 1 })) };
  });
  for (const section of sections) keepToItsClass(grouped, section);
  takeWhole(grouped, instance, sections);
  if (hasFreeSections(instance)) staffTheRest(grouped, instance, sections);
  for (const course of coursesOf(instance))
    seatTheRest(
      grouped,
      instance,
      course,
      sections.filter((one) => isSameCourse(one, course)),
    );

  const byRoom = groupBy(sections, ({ room }) => room.id);
  model.explain({ ...model.legend.meanings, f: ["1 if the section is free", "room", "slot", "course"] });
  return {
    ...grouped,
    free(room, slot, subject, tier = null) {
      // This refuses a section that does not exist.
      grouped.section(room, slot, subject, tier);
      return byRoom.get(room)?.find((section) => isSameCourse(section, { subject, tier }))?.f[slot] ?? null;
    },
    decode(values) {
      const free = [...byRoom].map(([room, own]) => [
        room,
        own.filter(({ f }) => f.some((variable) => values[variable] > 0.5)).map(({ subject }) => subject),
      ]);
      return seat(instance, { ...slottingIn(instance, grouped.decode(values)), free: Object.fromEntries(free) });
    },
  };
}

/** f ≤ x; each group's stayers ≥ its size · f; and load ≤ size · f + max · (x − f), where size is the class's. */
function keepToItsClass(grouped: GroupedModel, { room, subject, tier, size, f }: FreeSection): void {
  const { model, groups, section, load, stayers } = grouped;
  for (const t of ALL_SLOTS) {
    const [x, n] = [section, load].map((of) => of(room.id, t, subject, tier));
    model.addRow(
      "free",
      [
        [1, f[t]],
        [-1, x],
      ],
      "<=",
      0,
    );
    model.addRow(
      "nobodyEnters",
      [
        [1, n],
        [room.max - size, f[t]],
        [-room.max, x],
      ],
      "<=",
      0,
    );
    for (const group of groups.filter(([student]) => student.class === room.id))
      model.addRow(
        "nobodyLeaves",
        [
          [1, stayers(group[0].id, t, subject)],
          [-group.length, f[t]],
        ],
        ">=",
        0,
      );
  }
}

/** Σ_t f = 1. A subject that the class cannot take together has no f, and so no plan. */
function takeWhole({ model }: GroupedModel, { rooms }: Instance, sections: readonly FreeSection[]): void {
  for (const room of rooms)
    for (const subject of room.whole ?? []) {
      const own = sections.find((section) => section.room === room && section.subject === subject);
      model.addRow("whole", times(1, own?.f ?? []), "=", 1);
    }
}

/** H3 for the sections that keep their slot: Σ (x − f) ≤ teachers. */
function staffTheRest({ model, sectionsIn }: GroupedModel, instance: Instance, sections: readonly FreeSection[]): void {
  for (const limit of limitsOf(instance).filter(({ teachers }) => teachers < instance.rooms.length))
    for (const t of ALL_SLOTS) {
      const open = coursesOf(instance).filter((course) => covers(limit, course));
      const free = sections.filter((section) => covers(limit, section));
      const terms = [
        ...open.map(({ subject, tier }): Term => [1, sectionsIn(t, subject, tier)]),
        ...free.map(({ f }): Term => [-1, f[t]]),
      ];
      model.addRow("teachers", terms, "<=", limit.teachers);
    }
}

/** Σ (x − f) ≥ ⌈students outside those sections / seats⌉. It adds no rule, but without it the LP seats them in slivers of sections. */
function seatTheRest(
  grouped: GroupedModel,
  instance: Instance,
  course: Course,
  sections: readonly FreeSection[],
): void {
  const [{ model, sectionsOf }, { subject, tier }] = [grouped, course];
  const groups = grouped.groups.filter(([student]) => takesCourse(instance, student, course));
  const seats = Math.max(1, ...instance.rooms.map(({ max }) => max));
  for (const apart of [sections, sections.filter(({ isWhole }) => isWhole)]) {
    const rest = sum(groups.map(({ length }) => length)) - sum(apart.map(({ size }) => size));
    model.addRow(
      "enough",
      [
        [1, sectionsOf(subject, tier)],
        ...times(
          -1,
          apart.flatMap(({ f }) => f),
        ),
      ],
      ">=",
      Math.ceil(rest / seats),
    );
  }
}
