import { expect, test } from "vitest";
import { numberedRooms, usualRoom } from "../../instances/generator/sizing.js";
import type { Instance } from "../../instances/problem/instance.js";
import { type Cure, diagnose } from "../../solvers/feasibility/diagnose.js";
import { generate } from "../../solvers/random-instance.js";
import { exact } from "../../solvers/teaching/exact.js";
import { awkwardInstance, SMALL, solveHere } from "../helpers/instances.js";

async function hasPlan(instance: Instance, { teachers, extraRooms, seats }: Omit<Cure, "text">) {
  const cured = {
    ...instance,
    subjects: instance.subjects.map((subject) => ({
      ...subject,
      teachers: subject.teachers + (teachers[subject.id] ?? 0),
    })),
    rooms: [...instance.rooms, ...numberedRooms("extra", extraRooms, usualRoom(instance))].map((room) => ({
      ...room,
      max: room.max + seats,
    })),
  };
  return (await solveHere(exact, cured, { effort: 0.1 })).solution !== null;
}

test("too few teachers are named with their subject", async () => {
  const { solution } = await solveHere(diagnose, await generate({ students: 450, seed: 1, teachers: { physics: 1 } }));
  expect(solution!.causes[0]).toMatch(
    /^\d+ students must take physics, but in three slots its 1 teacher can teach at most 180\.$/,
  );
  expect(solution!.cures[0].text).toMatch(/^Add \d physics teachers?\.$/);
});

test("a three-class instance with no extra room is told to find one", async () => {
  const { solution } = await solveHere(
    diagnose,
    await generate({ students: 135, seed: 1, mode: "6c3", extraRooms: 0 }),
  );
  expect(solution!.causes[0]).toMatch(/need 10 sections .* can hold only 9/);
  expect(solution!.cures.map(({ text }) => text)).toContain("Add 1 extra room of 54 seats.");
});

test("a clash in time names the combinations", async () => {
  // Six sections seat everybody, but any two of these four subjects need different slots, and there are three.
  const choices = ["abc", "abd", "cde", "aef"];
  const instance: Instance = {
    version: 1,
    subjects: [..."abcdef"].map((id) => ({ id, teachers: 2 })),
    rooms: numberedRooms("admin", 2, { min: 1, max: 9 }),
    students: choices.map((subjects, i) => ({ id: `S${i}`, class: `C${1 + (i % 2)}`, subjects: [...subjects] })),
  };
  const { solution } = await solveHere(diagnose, instance);
  expect(solution!.causes).toEqual([expect.stringMatching(/clash in time.*a\+b\+c \(1\)/)]);
});

test("an instance with a plan gets no diagnosis", async () => {
  expect((await solveHere(diagnose, SMALL)).solution).toBeNull();
});

test("every cure works, and none works with one less", async () => {
  let cures = 0;
  for (let seed = 0; seed < 8 && cures <= 5; seed++) {
    const instance = awkwardInstance(seed, { students: 12, admin: 2, extra: 0, subjects: 5 });
    const { solution } = await solveHere(diagnose, instance);
    if (solution) expect(solution.cures.length * solution.causes.length).toBeGreaterThan(0);
    for (const cure of solution?.cures ?? []) {
      cures++;
      expect(await hasPlan(instance, cure), cure.text).toBe(true);
      const smaller = [
        ...Object.keys(cure.teachers).map((id) => ({
          ...cure,
          teachers: { ...cure.teachers, [id]: cure.teachers[id] - 1 },
        })),
        ...(["extraRooms", "seats"] as const)
          .filter((key) => cure[key] > 0)
          .map((key) => ({ ...cure, [key]: cure[key] - 1 })),
      ];
      for (const less of smaller) expect(await hasPlan(instance, less), cure.text).toBe(false);
    }
  }
  expect(cures).toBeGreaterThan(5);
});
