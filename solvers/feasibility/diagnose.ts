// Says why an instance has no plan, and the least change of each kind that gives it one.
import { indexInstance } from "../../core/indexed-instance.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { usualRoom } from "../../instances/generator/sizing.js";
import { chosenCourses, courseName, courseNumbers, limitsOf, versionNeeded } from "../../instances/problem/courses.js";
import { forbiddenIn, type Instance, type Student } from "../../instances/problem/instance.js";
import { groupBy, sum } from "../../instances/support/arrays.js";
import { quote } from "../../instances/support/errors.js";
import { listed, plural } from "../../instances/support/wording.js";
import { loadHighs } from "../../models/backends/highs.js";
import type { Additions } from "../../models/teaching/resources.js";
import type { Solve, SolveContext } from "../interface/solver.js";
import { hasPlan } from "./decide.js";
import { leastAdditions, type OpenResources } from "./provision.js";

export interface Cure {
  readonly text: string;
  /** Teachers to add, by subject id or by a name such as "physics A"; and likewise sections to allow, if any. */
  readonly teachers: Readonly<Record<string, number>>;
  readonly sections?: Readonly<Record<string, number>>;
  readonly extraRooms: number;
  /** Seats to add to every room. */
  readonly seats: number;
  /** By room id, the subjects that it should be allowed to teach after all. */
  readonly allowed?: Readonly<Record<string, readonly string[]>>;
}

export interface Diagnosis {
  readonly causes: readonly string[];
  /** Alternatives: any one is enough, and none has a part to spare. */
  readonly cures: readonly Cure[];
}

type Context = SolveContext<Diagnosis>;

/**
 * Has a solution only if it proves the instance infeasible, and is itself `infeasible` if the instance has a plan. It
 * reports as it goes, so a time limit loses little.
 */
export const diagnose: Solve<Diagnosis> = async (instance, context) => {
  const causes = countingCauses(instance);
  const verdict = causes.length === 0 && (await decide(instance, context));
  if (verdict !== false) return { solution: null, infeasible: verdict === true };
  const cures: Cure[] = [];
  const report = (): void => context.reportIncumbent({ causes, cures });
  report();

  const subjects = instance.subjects.map(({ id }) => id);
  const addCure = async (open: OpenResources): Promise<void> => {
    const additions = await leastAdditions(instance, open, context);
    if (typeof additions !== "string") cures.push(describeAdditions(instance, additions));
    report();
  };
  await addCure({ subjects, loads: true, rooms: false });
  await addCure({ subjects: [], rooms: true });
  if (cures.length === 0) await addCure({ subjects, loads: true, rooms: true });
  const seats = await leastSeats(instance, context);
  if (seats !== null)
    cures.push({ text: `Add ${plural(seats, "seat")} to every room.`, teachers: {}, extraRooms: 0, seats });
  report();
  cures.push(...(await liftBans(instance, context)));
  report();

  if (causes.length === 0) causes.push(await describeClash(instance, context));
  return { solution: { causes, cures } };
};

async function decide(instance: Instance, context: Context): Promise<boolean | null> {
  return hasPlan(await loadHighs(), indexInstance(instance), context);
}

function describeAdditions(instance: Instance, additions: Additions): Cure {
  const [teachers, sections] = [additions.teachers, additions.sections].map((counts) =>
    limitsOf(instance)
      .map((limit, l) => [courseName(limit), counts[l]] as const)
      .filter(([, added]) => added > 0),
  );
  const parts = [
    ...teachers.map(([name, added]) => plural(added, `${name} teacher`)),
    ...sections.map(([name, added]) => plural(added, `${name} section`)),
  ];
  const use = versionNeeded(instance) > 2 ? " that may teach any subject" : "";
  if (additions.rooms > 0)
    parts.push(`${plural(additions.rooms, "extra room")} of ${usualRoom(instance).max} seats${use}`);
  return {
    text: `Add ${listed(parts)}.`,
    teachers: Object.fromEntries(teachers),
    ...(sections.length > 0 && { sections: Object.fromEntries(sections) }),
    extraRooms: additions.rooms,
    seats: 0,
  };
}

/** More seats never hurt, so bisection finds the least; null if even seats for everybody do not help. */
async function leastSeats(instance: Instance, context: Context): Promise<number | null> {
  const suffice = (seats: number): Promise<boolean | null> =>
    decide({ ...instance, rooms: instance.rooms.map((room) => ({ ...room, max: room.max + seats })) }, context);
  let [tooFew, enough] = [0, instance.students.length];
  if (!(await suffice(enough))) return null;
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    const result = await suffice(middle);
    if (result === null) return null;
    if (result) enough = middle;
    else tooFew = middle;
  }
  return enough;
}

/** Drops the items one by one, for as long as the rest will do. */
async function irredundant<T>(items: readonly T[], willDo: (rest: readonly T[]) => Promise<boolean>): Promise<T[]> {
  let kept = [...items];
  for (const item of items) {
    const rest = kept.filter((other) => other !== item);
    if (await willDo(rest)) kept = rest;
  }
  return kept;
}

/** Rooms that would have to teach what they may not, if that is a cure. Whole subjects are ruled out first, since that is quick. */
async function liftBans(instance: Instance, context: Context): Promise<Cure[]> {
  const bans = instance.rooms
    .toSorted((a, b) => a.max - b.max)
    .flatMap((room) => forbiddenIn(instance, room).map((subject) => ({ room, subject })));
  const willDo = async (lifted: readonly (typeof bans)[number][]): Promise<boolean> => {
    const kept = groupBy(
      bans.filter((ban) => !lifted.includes(ban)),
      ({ room }) => room,
    );
    const rooms = instance.rooms.map((room) => ({ ...room, forbidden: kept.get(room)?.map(({ subject }) => subject) }));
    return (await decide({ ...instance, rooms }, context)) === true;
  };
  if (bans.length === 0 || !(await willDo(bans))) return [];
  const subjects = await irredundant([...groupBy(bans, ({ subject }) => subject).values()], (rest) =>
    willDo(rest.flat()),
  );
  const lifted = await irredundant(subjects.flat(), willDo);
  const allowed = [...groupBy(lifted, ({ room }) => room.id)].map(
    ([id, own]) => [id, own.map(({ subject }) => subject)] as const,
  );
  const text = `Let ${listed(allowed.map(([id, own]) => `room ${quote(id)} teach ${listed(own)}`))}.`;
  return [{ text, teachers: {}, extraRooms: 0, seats: 0, allowed: Object.fromEntries(allowed) }];
}

/** The totals suffice, so the slots are at fault. Drops combinations, smallest first, while no plan exists without them. */
async function describeClash(instance: Instance, context: Context): Promise<string> {
  const numberOf = courseNumbers(instance);
  const nameOf = (student: Student): string =>
    chosenCourses(instance, student)
      .sort((a, b) => numberOf(a) - numberOf(b))
      .map(courseName)
      .join("+");
  const clashing = await irredundant(
    [...groupBy(instance.students, nameOf)].sort(([, a], [, b]) => a.length - b.length),
    async (rest) =>
      (await decide({ ...instance, students: rest.flatMap(([, students]) => students) }, context)) === false,
  );
  const means = `${plural(instance.rooms.length, "room")} and ${plural(sum(instance.subjects.map(({ teachers }) => teachers)), "teacher")}`;
  if (clashing.length === 0)
    return `The ${means} cannot give every room the subjects that it must teach, whatever the students choose.`;
  const who = listed(clashing.reverse().map(([name, students]) => `${name} (${students.length})`));
  return (
    `The choices clash in time. Each student needs three subjects in three different slots, and with ${means} ` +
    `no arrangement of sections has seats at the right times for all who chose ${who}.`
  );
}
