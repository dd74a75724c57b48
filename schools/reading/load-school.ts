// From a roster or an instance file, and a school's settings, staff and rooms, to an instance with every assumption spelled out.
import { basename, extname } from "node:path";
import { parseInstance, versionNote } from "../../instances/formats/instance-format.js";
import { limitsOf } from "../../instances/problem/courses.js";
import { adminRooms, type Instance } from "../../instances/problem/instance.js";
import { COMPULSORY_SUBJECTS } from "../../instances/problem/subjects.js";
import { makeFeasible } from "../../solvers/feasibility/provision.js";
import { decodeUnicode } from "../../support/encoding.js";
import { quote } from "../../support/errors.js";
import { readBytes } from "../../support/files.js";
import { parseJson } from "../../support/json.js";
import { speaking } from "../../support/wording.js";
import type { Published } from "../formats/published.js";
import { mergeSettings, type SchoolSettings } from "../formats/settings.js";
import type { Teacher } from "../formats/staff.js";
import { withStaff } from "../staff/assign-teachers.js";
import { assumptionsOf } from "./assumptions.js";
import { equipRoster, teachersById, withSettings } from "./equip.js";
import { asChanged, type Start } from "./from-published.js";
import { weighRooms, weighRoster, weighStaff } from "./plausibility.js";
import type { RoomColumns } from "./rooms/fields.js";
import { classesFor, furnish } from "./rooms/furnish.js";
import { parseRooms } from "./rooms/read-rooms.js";
import { parseRoster, type Roster, type RosterOptions } from "./rosters/read-roster.js";
import type { Traits } from "./rosters/traits.js";
import type { StaffColumns } from "./staff/fields.js";
import { parseStaff } from "./staff/read-staff.js";
import { OwnClasses } from "./tables/class-lists.js";
import type { TableSource } from "./tables/read-sheets.js";
import { compulsoryNamed } from "./tables/subject-names.js";
import { Voice } from "./tables/voice.js";

export interface SchoolOptions extends RosterOptions {
  /** The paths of the lists of teachers and of rooms, and what the user says of them. */
  readonly staff?: string;
  readonly staffSheet?: string;
  readonly staffColumns?: StaffColumns;
  readonly ignoreSubjects?: readonly string[];
  readonly rooms?: string;
  readonly roomsSheet?: string;
  readonly roomColumns?: RoomColumns;
  /** The students' grade, where those lists cover several. */
  readonly grade?: string;
  /** A plan to change as little as possible. */
  readonly published?: Published;
}

export interface LoadedSchool {
  readonly instance: Instance;
  /** Each student's class in the file, whatever becomes of it. */
  readonly formerClasses: readonly (string | undefined)[];
  /** By student, from a roster. */
  readonly traits: readonly Traits[];
  readonly teachers: readonly Teacher[] | null;
  /** Otherwise it is an instance, which states all its resources. */
  readonly isRoster: boolean;
  /** Whether the rooms are from the school's own list. */
  readonly hasOwnRooms: boolean;
  /** With a published plan's beneath them. */
  readonly settings: SchoolSettings;
  readonly from?: Start;
  /** What was inferred about the files. */
  readonly notes: readonly string[];
  /** The resources that nobody stated. */
  readonly assumptions: readonly string[];
}

/** A list of teachers or of rooms, and all that is said about it. */
interface Listing {
  readonly source: TableSource;
  readonly voice: Voice;
}

export async function loadSchool(
  path: string,
  given: SchoolSettings,
  options: SchoolOptions,
  regroup: boolean,
): Promise<LoadedSchool> {
  const { published } = options;
  const settings = published ? mergeSettings(published.settings, given) : given;
  const tiers =
    options.tiers ?? (published && limitsOf(published.rounds[0].instance).some(({ tier }) => tier !== null));
  const read = await readStudents(path, settings, { ...options, tiers });
  const { roster, stored, from, formerClasses } = published
    ? asChanged(read.roster, published, settings, new Voice(path, options.lang, options))
    : { ...read, from: undefined, formerClasses: read.roster.students.map((student) => student.class) };
  const name = basename(path, extname(path));
  const [staffList, roomList] = (["staff", "rooms"] as const).map((part) => listingOf(part, path, roster, options));
  const equip = (own: SchoolSettings): Instance =>
    stored ? withSettings({ name, ...stored }, own) : equipRoster(name, roster.students, own, regroup);
  const labelsOf = (all: readonly (string | undefined)[]): OwnClasses =>
    new OwnClasses([...new Set(all.flatMap((label) => label ?? []))], roster.grades, options.grade);

  // A published instance already holds the settings that it was made with.
  const homes = labelsOf(roster.students.map((student) => student.class));
  const equipped = parseInstance(
    roomList
      ? await withOwnRooms(roomList, equip, homes, { ...settings, classes: given.classes }, options)
      : equip(published ? { ...given, classes: undefined } : given),
    path,
  );
  const classes = labelsOf([...adminRooms(equipped).map(({ id }) => id), ...formerClasses]);
  const listed = staffList && (await loadStaff(staffList, equipped, classes, settings, options));
  const teachers = listed ?? (options.staff === "none" ? null : (published?.staff?.teachers ?? null));
  const staffed = listed ? withStaff(equipped, listed) : equipped;
  const say = speaking(options.lang);
  const notesOf = ({ voice }: Listing): string[] =>
    voice.notes.map((note) => `${basename(voice.source)}${say(": ", "：")}${note}`);
  const school = {
    formerClasses,
    traits: roster.traits,
    teachers,
    isRoster: !stored,
    hasOwnRooms: roomList !== null,
    settings,
    from,
    notes: [...roster.notes, ...[staffList, roomList].flatMap((listing) => (listing ? notesOf(listing) : []))],
  };
  if (stored) return { ...school, instance: staffed, assumptions: [] };

  const open = {
    subjects: teachers ? [] : unstatedSubjects(equipped, settings.teachers),
    rooms: !roomList && settings.extraRooms === undefined,
    seats: !roomList && settings.maxSize === undefined,
  };
  const instance = await makeFeasible(staffed, open);
  return { ...school, instance, assumptions: assumptionsOf(instance, settings, open, say) };
}

async function readStudents(
  path: string,
  { cuts, shares }: SchoolSettings,
  options: SchoolOptions,
): Promise<{ roster: Roster; stored?: Instance }> {
  const bytes = readBytes(path);
  if (extname(path).toLowerCase() === ".json" || /^\s*\{/.test(decodeUnicode(bytes) ?? "")) {
    const stored = parseInstance(parseJson(bytes, path), path);
    new Voice(path, options.lang, options).verdicts.settle();
    const notes = [versionNote(stored, path, speaking(options.lang)) ?? []].flat();
    return { stored, roster: { students: stored.students, hasIds: true, traits: [], grades: [], beside: {}, notes } };
  }
  const [roster, voice] = [
    await parseRoster(bytes, path, { ...options, cuts, shares }),
    new Voice(path, options.lang, options),
  ];
  weighRoster(roster.students, voice);
  return { roster: { ...roster, notes: [...roster.notes, ...voice.notes] } };
}

/** The file that the user names, or else the template's own sheet. */
function listingOf(part: "staff" | "rooms", path: string, roster: Roster, options: SchoolOptions): Listing | null {
  const [file, sheet, beside] = [options[part], options[`${part}Sheet`], roster.beside[part]];
  const voiceOf = (source: string): Voice => new Voice(source, options.lang, options, part);
  if (file === undefined && sheet === undefined && beside)
    return { source: beside, voice: voiceOf(`${path} [${beside.name}]`) };
  if (file === "none" || (file ?? sheet) === undefined) {
    // This refuses any row that is named in a list which is not there.
    voiceOf(path).verdicts.settle();
    return null;
  }
  const bytes = readBytes(file ?? path);
  const encoding = decodeUnicode(bytes) === null ? options.encoding : undefined;
  return { source: { bytes, encoding, sheet }, voice: voiceOf(file ?? path) };
}

async function withOwnRooms(
  { source, voice }: Listing,
  equip: (settings: SchoolSettings) => Instance,
  classes: OwnClasses,
  settings: SchoolSettings,
  { roomColumns: columns }: SchoolOptions,
): Promise<Instance> {
  // Required subjects go by the names of rooms that do not exist yet.
  const { required, extraRooms, ...rest } = settings;
  let bare = equip(rest);
  const listed = await parseRooms(source, { subjects: bare.subjects.map(({ id }) => id), classes, columns }, voice);
  weighRooms(listed, voice);
  if (classes.labels.length === 0 && settings.classes === undefined)
    bare = equip({ ...rest, classes: classesFor(listed, bare, settings.maxSize) });
  if (extraRooms !== undefined)
    voice.note("The list of rooms takes the place of the number of extra rooms.", "教室表取代了额外教室数的设置。");
  if (listed.some(({ seats }) => seats === undefined)) {
    const [{ max }] = bare.rooms;
    voice.note(
      `No seats are given, so every room has ${max} (--max-size).`,
      `表中没有座位数，每间按 ${max} 座计（--max-size）。`,
    );
  }
  return withSettings(furnish(bare, listed, { max: settings.maxSize }, voice), { required });
}

async function loadStaff(
  { source, voice }: Listing,
  instance: Instance,
  classes: OwnClasses,
  settings: SchoolSettings,
  { staffColumns: columns, ignoreSubjects }: SchoolOptions,
): Promise<Teacher[]> {
  const subjects = [
    ...instance.subjects.map(({ id }) => id),
    ...Object.keys(COMPULSORY_SUBJECTS),
    ...Object.keys(settings.week?.compulsory ?? {}).map(compulsoryNamed),
  ];
  const teachers = await parseStaff(source, { subjects, classes, columns, ignoreSubjects }, voice);
  weighStaff(teachers, adminRooms(instance).length, voice);
  const limits = limitsOf(instance);
  for (const { name, subject, tiers = [] } of teachers) {
    const known = limits.flatMap((limit) => (limit.subject === subject && limit.tier) || []);
    const unknown = tiers.find((tier) => !known.includes(tier));
    if (unknown && known.length > 0)
      throw voice.refusal(
        `${quote(name)} has the unknown tier ${quote(unknown)}; the tiers of ${subject} are ${voice.list(known)}`,
        `${quote(name)} 的层次 ${quote(unknown)} 不存在；${voice.course(subject)}的层次是 ${voice.list(known)}`,
      );
  }
  if (Object.keys({ ...settings.teachers, ...settings.sections }).length > 0)
    voice.note(
      "The list of teachers takes the place of the settings' teachers and sections.",
      "教师表取代了设置文件中的 teachers 和 sections。",
    );
  return teachers;
}

/** Those whose teachers nobody gave, for the subject or for all its tiers. */
function unstatedSubjects(instance: Instance, teachers: SchoolSettings["teachers"]): string[] {
  const stated = teachersById(instance, teachers);
  return instance.subjects.flatMap(({ id, tiers }) =>
    stated.has(id) || tiers?.every((tier) => tier.teachers !== undefined) ? [] : id,
  );
}
