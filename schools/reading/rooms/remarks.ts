// What a list of rooms says beside its fields: that a room is closed, is another grade's, or is no classroom at all.
import { quote } from "../../../support/errors.js";
import { yesOrNo } from "../tables/cells.js";
import type { OwnClasses } from "../tables/class-lists.js";
import type { Found, Reading } from "../tables/fields.js";
import { gradesIn } from "../tables/grades.js";
import { askAbout, type Leftovers } from "../tables/leftovers.js";
import { subjectCount } from "../tables/subject-names.js";
import type { Voice } from "../tables/voice.js";
import type { RoomRole } from "./fields.js";
import type { Entry } from "./room-entries.js";
import { CLOSED, isOrdinaryKind, isRestriction, subjectsLeft } from "./uses.js";

export function leftoversOf(reading: Reading<RoomRole>, found: Found<RoomRole>, { grades }: OwnClasses): Leftovers {
  const { usable, may, not } = found;
  return {
    // Of whether a room is in use, the entries read only a yes or a no.
    isUsed: (index) =>
      reading.isUsed(index) && (index !== usable?.index || usable.share((cell) => yesOrNo(cell) === undefined) === 0),
    who: (found.name ?? found.class)!.index,
    gone: CLOSED,
    judge({ text, source, heading }) {
      const isSpill = !heading && (may ?? not) && subjectCount(text) > 0;
      const isRead =
        isSpill ||
        /^\S{0,6}(实验室|机房)$/.test(text) ||
        (isRestriction(text) && subjectsLeft(text, false, []) !== null);
      if (
        isRead ||
        (source === usable?.title && yesOrNo(text) !== undefined) ||
        /^(备用|机动|走班|spare)(教室)?$/i.test(text)
      )
        return null;
      const isOthers = gradesIn(text).some((grade) => !grades.includes(grade)) && /用|借|给|\buse/.test(text);
      return isOthers || isRestriction(text) ? askAbout(source, text) : undefined;
    },
  };
}

/** A place of another kind is left out. Where no room is known for a classroom, the kinds are the school's own, and we must ask. */
export function classrooms(entries: readonly Entry[], voice: Voice): Entry[] {
  const usual = new Set(entries.flatMap(({ mention, type }) => (mention && type) || []));
  const odd = entries.filter(({ isOdd, type }) => isOdd && !usual.has(type));
  const hasOrdinary = entries.some(
    (entry) => !odd.includes(entry) && (entry.mention || isOrdinaryKind(entry.type || "教室")),
  );
  return entries.filter((entry) => {
    const { place, name, type } = entry;
    if (!odd.includes(entry)) return true;
    if (hasOrdinary)
      return !voice.verdicts.give(
        { action: "leave", cause: ["they are no classrooms", "不是教室"], text: type },
        place,
        name,
      );
    if (type)
      voice.fault(
        place,
        `cannot tell what a room of the type ${quote(type)} may teach; state it under the heading May teach, or say --room-columns type=none`,
        `不清楚 ${quote(type)} 类型的教室能上哪些科目；请在“可上科目”一列写明，或加 --room-columns type=none`,
      );
    return true;
  });
}
