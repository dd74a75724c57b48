// Figures that no school has. They tell of a misread table, whatever its cause.
import type { Student } from "../../instances/problem/instance.js";
import { groupBy } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import type { Teacher } from "../formats/staff.js";
import type { ListedRoom } from "./rooms/room-entries.js";
import type { Voice } from "./tables/voice.js";

/** A class has nine subjects, so more teachers than this would leave some without a single class. */
const MOST_TEACHERS_A_CLASS = 9;
const USUAL_MOST_TEACHERS_A_CLASS = 6;
/** A school of two classes may still have several teachers of each subject. */
const FEWEST_CLASSES = 4;
const LARGEST_CLASS = 100;
/** Below this, classes of one or two are somebody's trial and not a misreading. */
const FEWEST_STUDENTS = 30;

export function weighRoster(students: readonly Student[], voice: Voice): void {
  const classes = [...groupBy(students, (student) => student.class)].filter(([label]) => label !== undefined);
  const placed = students.filter((student) => student.class !== undefined).length;
  if (placed >= FEWEST_STUDENTS && placed < 2 * classes.length)
    voice.doubt(
      `${placed} students in ${classes.length} classes looks like a misreading; --class-column names the classes`,
      `${placed} 名学生分在 ${classes.length} 个班，像是读错了；可用 --class-column 指定班级列`,
    );
  const [label, { length } = []] = classes.find(([, own]) => own.length > LARGEST_CLASS) ?? [];
  if (label !== undefined)
    voice.note(
      `The class ${quote(label)} has ${length} students. If several share that label, --school-column tells them apart.`,
      `班级 ${quote(label)} 有 ${length} 人。若是几个班同名，可用 --school-column 区分。`,
    );
}

export function weighStaff(teachers: readonly Teacher[], classes: number, voice: Voice): void {
  const each = teachers.length / Math.max(classes, FEWEST_CLASSES);
  const english = `${teachers.length} teachers for ${classes} classes`;
  const chinese = `${classes} 个班有 ${teachers.length} 位教师`;
  if (each > MOST_TEACHERS_A_CLASS)
    voice.doubt(
      `${english} looks like a misreading, or like the staff of several grades; keep only this grade's, or name the column of grades with --staff-columns grade=…`,
      `${chinese}，像是读错了，或含有其他年级的教师；请只保留本年级的教师，或用 --staff-columns grade=… 指定年级列`,
    );
  else if (each > USUAL_MOST_TEACHERS_A_CLASS)
    voice.note(
      `${english} is unusually many. Are some of another grade?`,
      `${chinese}，明显偏多。是否含有其他年级的教师？`,
    );
}

export function weighRooms(rooms: readonly ListedRoom[], voice: Voice): void {
  const seats = rooms.flatMap((room) => room.seats ?? []);
  if (seats.length > 1 && seats.every((count) => count > LARGEST_CLASS) && new Set(seats).size === seats.length)
    voice.doubt(
      `seats of ${voice.list(seats.slice(0, 3).map(String))} look like room numbers; --room-columns seats=… names the seats`,
      `座位数 ${voice.list(seats.slice(0, 3).map(String))} 像是房间号；可用 --room-columns seats=… 指定座位数列`,
    );
}

export function weighChanges(matched: number, now: number, before: number, voice: Voice): void {
  if (2 * matched < Math.max(now, before))
    voice.doubt(
      `only ${matched} of its ${now} students are among the ${before} of the published plan; --from needs the whole roster of the same school`,
      `${now} 名学生中只有 ${matched} 名在已发布方案的 ${before} 人之中；--from 需要同一年级的完整名单`,
    );
}
