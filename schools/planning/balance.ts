// Students of one combination are interchangeable, so which of them a class gets costs nothing. Each class's *share* of a
// combination is given its due of boys, and then students are exchanged until the shares' mean scores agree.
import { chosenCourses, type Course, courseNumbers } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, withClasses } from "../../instances/problem/instance.js";
import { maskOf } from "../../instances/problem/numbering.js";
import { groupBy, sum } from "../../support/arrays.js";
import type { Traits } from "../reading/rosters/traits.js";

/** A share is offered exchanges with so many others at a time, which keeps the work linear in the classes. */
const PARTNERS = 6;
const MOST_ROUNDS = 60;
/** In points. */
const CLOSE_ENOUGH = 0.1;

export interface ShareBalance {
  readonly class: string;
  readonly courses: readonly Course[];
  readonly students: number;
  /** Each is null where the roster does not say. The second of a pair is what the whole combination would give. */
  readonly boys: number | null;
  readonly dueBoys: number | null;
  readonly meanScore: number | null;
  readonly dueScore: number | null;
}

interface Member {
  readonly student: number;
  /** Above the combination's mean, which also stands in for a value that is not known. */
  readonly sex: number;
  readonly score: number;
}

/** Each class keeps its number of students of each combination. `traits` go by student. */
export function balanced(instance: Instance, traits: readonly Traits[]): Instance {
  const classes = instance.students.map((student) => student.class!);
  for (const students of byCombination(instance)) {
    const places = [...groupBy(students, (student) => classes[student])];
    const [sex, score] = (["sex", "score"] as const).map((trait) => meanOf(students, traits, trait) ?? 0);
    const members = students.map((student) => ({
      student,
      sex: (traits[student].sex ?? sex) - sex,
      score: (traits[student].score ?? score) - score,
    }));
    const shares = deal(
      members,
      places.map(([, { length }]) => length),
    );
    evenScores(shares);
    shares.forEach((share, i) => share.forEach(({ student }) => (classes[student] = places[i][0])));
  }
  return withClasses(instance, classes);
}

/** By class, and within it the largest share first. */
export function balanceOf(instance: Instance, traits: readonly Traits[]): ShareBalance[] {
  const positions = new Map(adminRooms(instance).map(({ id }, i) => [id, i]));
  const shares = byCombination(instance).flatMap((students) => {
    const [sex, dueScore] = [meanOf(students, traits, "sex"), meanOf(students, traits, "score")];
    return [...groupBy(students, (student) => instance.students[student].class!)].map(([id, own]): ShareBalance => {
      const sexes = own.flatMap((student) => traits[student].sex ?? []);
      return {
        class: id,
        courses: chosenCourses(instance, instance.students[students[0]]),
        students: own.length,
        boys: sex === null ? null : sum(sexes),
        dueBoys: sex === null ? null : sex * sexes.length,
        meanScore: meanOf(own, traits, "score"),
        dueScore,
      };
    });
  });
  return shares.sort((a, b) => positions.get(a.class)! - positions.get(b.class)! || b.students - a.students);
}

function byCombination(instance: Instance): number[][] {
  const numberOf = courseNumbers(instance);
  const keyOf = (student: number): number => maskOf(chosenCourses(instance, instance.students[student]).map(numberOf));
  return [...groupBy(instance.students.keys(), keyOf).values()];
}

function meanOf(students: readonly number[], traits: readonly Traits[], trait: keyof Traits): number | null {
  const known = students.flatMap((student) => traits[student][trait] ?? []);
  return known.length > 0 ? sum(known) / known.length : null;
}

/** Each sex in turn is divided by the largest remainders, and dealt out by falling score to the share with most of its quota left. */
function deal(members: readonly Member[], sizes: readonly number[]): Member[][] {
  const shares = sizes.map((): Member[] => []);
  const bySex = [...groupBy(members, ({ sex }) => sex)].sort(([a], [b]) => b - a).map(([, own]) => own);
  let waiting = members.length;
  for (const own of bySex) {
    const due = sizes.map((size, i) => ((size - shares[i].length) * own.length) / waiting);
    const quotas = due.map(Math.floor);
    const byRemainder = [...due.keys()].sort((a, b) => (due[b] % 1) - (due[a] % 1));
    for (const i of byRemainder.slice(0, own.length - sum(quotas))) quotas[i]++;
    const turns = quotas.flatMap((quota, i) => Array.from({ length: quota }, (_, n) => ({ i, at: (n + 0.5) / quota })));
    turns.sort((a, b) => a.at - b.at);
    own.sort((a, b) => b.score - a.score).forEach((member, n) => shares[turns[n].i].push(member));
    waiting -= own.length;
  }
  return shares;
}

function evenScores(shares: Member[][]): void {
  const offOf = (share: readonly Member[]): number => sum(share.map(({ score }) => score)) / share.length;
  for (let round = 0, gains = true; gains && round < MOST_ROUNDS; round++) {
    const sorted = shares.toSorted((a, b) => offOf(a) - offOf(b));
    gains = false;
    sorted.forEach((share, i) => {
      // Those that err the other way come first.
      for (let p = 0; p < Math.min(PARTNERS, sorted.length) && Math.abs(offOf(share)) > CLOSE_ENOUGH; p++) {
        const partner = sorted[(sorted.length - 1 - i + p) % sorted.length];
        if (partner !== share && exchange(share, partner)) gains = true;
      }
    });
  }
}

/** Makes the exchange that most lowers the squared errors of both means, and leaves each share within one boy of its due. */
function exchange(one: Member[], other: Member[]): boolean {
  const [scores, sexes] = (["score", "sex"] as const).map((trait) =>
    [one, other].map((share) => sum(share.map((member) => member[trait]))),
  );
  const errorOf = (gain: number): number =>
    ((scores[0] + gain) / one.length) ** 2 + ((scores[1] - gain) / other.length) ** 2;
  let [least, from, to] = [errorOf(0) - 1e-9, -1, -1];
  for (let i = 0; i < one.length; i++)
    for (let j = 0; j < other.length; j++) {
      const boys = other[j].sex - one[i].sex;
      if (boys !== 0 && Math.max(Math.abs(sexes[0] + boys), Math.abs(sexes[1] - boys)) > 1 - 1e-9) continue;
      const error = errorOf(other[j].score - one[i].score);
      if (error < least) [least, from, to] = [error, i, j];
    }
  if (from >= 0) [one[from], other[to]] = [other[to], one[from]];
  return from >= 0;
}
