// Says why an instance has no plan, and the least change of each kind that gives it one.
import { countingCauses } from "../../instances/checker/causes.js";
import { usualRoom } from "../../instances/generator/sizing.js";
import {
  chosenCourses,
  courseName,
  courseNumbers,
  hasSpecialRooms,
  hasWholeSubjects,
  limitsOf,
} from "../../instances/problem/courses.js";
import { forbiddenIn, type Instance, roomName, type Student, wholeIn } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { relaxedOf, withWhole } from "../../instances/problem/whole.js";
import type { Additions } from "../../models/teaching/resources.js";
import { groupBy, sum } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import { listed, listedIn, plural, type Say, speaking } from "../../support/wording.js";
import type { Solve, SolveContext } from "../interface/solver.js";
import { decide } from "./decide.js";
import { leastAdditions, type OpenResources } from "./provision.js";

export interface Cure {
  /** The change, as a sentence. */
  readonly text: string;
  /** Teachers to add, by subject id or by a name such as "physics A". */
  readonly teachers: Readonly<Record<string, number>>;
  /** Sections to allow beyond a cap, by the same keys as `teachers`. */
  readonly sections?: Readonly<Record<string, number>>;
  /** Extra rooms to add, of the commonest size. */
  readonly extraRooms: number;
  /** Seats to add to every room. */
  readonly seats: number;
  /** By room id, the subjects that it should be allowed to teach after all. */
  readonly allowed?: Readonly<Record<string, readonly string[]>>;
  /** By room id, the subjects that its class should no longer have to take whole. */
  readonly split?: Readonly<Record<string, readonly string[]>>;
}

export interface Diagnosis {
  /** Why no plan exists, as sentences. */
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
  const say = speaking(context.parameters.lang === "zh" ? "zh" : "en");
  const causes = countingCauses(instance, say);
  const verdict = causes.length === 0 && (await decide(instance, context));
  if (verdict !== false) return { solution: null, infeasible: verdict === true };
  const cures: Cure[] = [];
  const report = (): void => context.reportIncumbent({ causes, cures });
  report();

  const subjects = instance.subjects.map(({ id }) => id);
  const addCure = async (open: OpenResources): Promise<void> => {
    const additions = await leastAdditions(instance, open, context);
    if (typeof additions !== "string") cures.push(describeAdditions(instance, additions, say));
    report();
  };
  await addCure({ subjects, loads: true, rooms: false });
  await addCure({ subjects: [], rooms: true });
  if (cures.length === 0) await addCure({ subjects, loads: true, rooms: true });
  const seats = await leastSeats(instance, context);
  if (seats !== null)
    cures.push({
      text: say(`Add ${plural(seats, "seat")} to every room.`, `每间教室增加 ${seats} 个座位。`),
      teachers: {},
      extraRooms: 0,
      seats,
    });
  report();
  for (const rule of ["forbidden", "whole"] as const) {
    cures.push(...(await lift(rule, instance, context, say)));
    report();
  }

  if (causes.length === 0) causes.push(await describeCause(instance, context, say));
  return { solution: { causes, cures } };
};

function describeAdditions(instance: Instance, additions: Additions, say: Say): Cure {
  const [teachers, sections] = [additions.teachers, additions.sections].map((counts) =>
    limitsOf(instance).flatMap((limit, l) =>
      counts[l] > 0 ? { name: nameIn(limit, say), key: courseName(limit), added: counts[l] } : [],
    ),
  );
  const parts = [
    ...teachers.map(({ name, added }) => say(plural(added, `${name} teacher`), `${added} 位${name}教师`)),
    ...sections.map(({ name, added }) => say(plural(added, `${name} section`), `${added} 个${name}教学班`)),
  ];
  const [isSpecial, { max }] = [hasSpecialRooms(instance), usualRoom(instance)];
  if (additions.rooms > 0)
    parts.push(
      say(
        `${plural(additions.rooms, "extra room")} of ${max} seats${isSpecial ? " that may teach any subject" : ""}`,
        `${additions.rooms} 间${isSpecial ? "各科通用的" : ""} ${max} 座教室`,
      ),
    );
  const byKey = (some: typeof teachers): Record<string, number> =>
    Object.fromEntries(some.map(({ key, added }) => [key, added]));
  return {
    text: say(`Add ${listed(parts)}.`, `增加 ${listedIn(parts, say)}。`),
    teachers: byKey(teachers),
    ...(sections.length > 0 && { sections: byKey(sections) }),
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

/** The rooms' rules of one kind that would have to go, if that is a cure. It tries a subject at a time first, since that is quick. */
async function lift(rule: "forbidden" | "whole", instance: Instance, context: Context, say: Say): Promise<Cure[]> {
  const bans = instance.rooms
    .toSorted((a, b) => a.max - b.max)
    .flatMap((room) =>
      (rule === "whole" ? wholeIn : forbiddenIn)(instance, room).map((subject) => ({ room, subject })),
    );
  const willDo = async (lifted: readonly (typeof bans)[number][]): Promise<boolean> => {
    const kept = groupBy(
      bans.filter((ban) => !lifted.includes(ban)),
      ({ room }) => room,
    );
    const rooms = instance.rooms.map((room) => ({ ...room, [rule]: kept.get(room)?.map(({ subject }) => subject) }));
    return (await decide({ ...instance, rooms }, context)) === true;
  };
  if (bans.length === 0 || !(await willDo(bans))) return [];
  const subjects = await irredundant([...groupBy(bans, ({ subject }) => subject).values()], (rest) =>
    willDo(rest.flat()),
  );
  const lifted = await irredundant(subjects.flat(), willDo);
  const byRoom = [...groupBy(lifted, ({ room }) => room)].map(([room, own]) => ({
    room,
    own: own.map(({ subject }) => subject),
  }));
  const parts = byRoom.map(({ room, own }) => {
    const [name, taught] = [
      quote(roomName(room)),
      listedIn(
        own.map((id) => nameIn(id, say)),
        say,
      ),
    ];
    return rule === "whole"
      ? say(`class ${quote(room.id)} mix with others in ${taught}`, `班级 ${quote(room.id)} 的${taught}不按整班上`)
      : say(`room ${name} teach ${taught}`, `教室 ${name} 上${taught}`);
  });
  const text = say(`Let ${listed(parts)}.`, `允许${parts.join("，")}。`);
  const subjectsOf = Object.fromEntries(byRoom.map(({ room, own }) => [room.id, own]));
  return [{ text, teachers: {}, extraRooms: 0, seats: 0, [rule === "whole" ? "split" : "allowed"]: subjectsOf }];
}

/** Where no count fails. */
async function describeCause(instance: Instance, context: Context, say: Say): Promise<string> {
  if (instance.version < 4 || (await decide(relaxedOf(instance), context)) === false)
    return describeClash(instance, context, say);
  if (
    hasWholeSubjects(instance) &&
    (await decide(
      withWhole(instance, () => []),
      context,
    )) !== false
  )
    return say(
      "The sections that classes must take whole leave the other students too few seats or teachers.",
      "须整班上的课占去了教室和教师，其余学生的座位或教师不够。",
    );
  return say(
    "Too few sections can be free. The others must keep their slots, and the teachers cannot take them all in three slots.",
    "能脱离时序的整班太少。其余教学班须按时序上课，而教师在三个时序中教不完。",
  );
}

/** The totals suffice, so the slots are at fault. Drops combinations, smallest first, while no plan exists without them. */
async function describeClash(instance: Instance, context: Context, say: Say): Promise<string> {
  const numberOf = courseNumbers(instance);
  const nameOf = (student: Student): string =>
    chosenCourses(instance, student)
      .sort((a, b) => numberOf(a) - numberOf(b))
      .map((course) => nameIn(course, say))
      .join("+");
  const clashing = await irredundant(
    [...groupBy(instance.students, nameOf)].sort(([, a], [, b]) => a.length - b.length),
    async (rest) =>
      (await decide({ ...relaxedOf(instance), students: rest.flatMap(([, students]) => students) }, context)) === false,
  );
  const [rooms, teachers] = [instance.rooms.length, sum(instance.subjects.map((subject) => subject.teachers))];
  const means = say(
    `${plural(rooms, "room")} and ${plural(teachers, "teacher")}`,
    `${rooms} 间教室和 ${teachers} 位教师`,
  );
  if (clashing.length === 0)
    return say(
      `The ${means} cannot give every room the subjects that it must teach, whatever the students choose.`,
      `无论学生怎样选科，${means}都无法让每间教室开出它必须开设的科目。`,
    );
  const who = listedIn(
    clashing.reverse().map(([name, students]) => `${name} (${students.length})`),
    say,
  );
  return say(
    `The choices clash in time. Each student needs three subjects in three different slots, and with ${means} ` +
      `no arrangement of sections has seats at the right times for all who take ${who}.`,
    `选科在时间上冲突。每名学生的三门课须在三个不同的时序，而以 ${means}，无论怎样开班，都不能让要上${who}的学生全都在合适的时序有座位。`,
  );
}
