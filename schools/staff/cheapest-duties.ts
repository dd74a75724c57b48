// Which teacher takes which section (师生匹配): a flow from sections, through the teachers' times and loads, to a sink.
import { groupBy, sum } from "../../support/arrays.js";
import { type Arc, Junction, sendUnit } from "./flow-network.js";

/** A section that needs a teacher. */
export interface Post {
  /** Nobody takes two posts with the same. */
  readonly time: string;
  /** Whether it counts towards a teacher's most sections. Posts of one time agree on this. */
  readonly isCapped: boolean;
  /** Those who may take it. Posts with the same teachers share one list. */
  readonly candidates: readonly number[];
  /** For the few of them who would gain anything, the gain towards each goal, the most important first. */
  readonly gains: ReadonlyMap<number, readonly number[]>;
}

/** How loads are counted, and how much it matters that they are even. */
export interface Evening {
  /** The number of goals that come before even loads. Default: all. */
  readonly after?: number;
  /** By teacher, the lessons that they have already; and those of each post. */
  readonly base?: readonly number[];
  readonly lessons?: number;
}

/**
 * By post, its teacher or null. It fills the most posts, and then meets each goal as well as the ones before it allow.
 * One of those goals is the least sum of the squares of the loads.
 * @param mostSections by teacher.
 */
export function assignPosts(
  posts: readonly Post[],
  mostSections: readonly number[],
  { after = Infinity, base = [], lessons = 1 }: Evening = {},
): (number | null)[] {
  // An exchange of posts changes the loads of two teachers, so it gains less than the dearest step of one.
  const dearestStep = 2 * (Math.max(0, ...base) + lessons * posts.length);
  const { worthOf, total, loadUnit } = scaleOfGains(posts, after, dearestStep);
  const sink = new Junction();
  const loads = mostSections.map((most, teacher) => {
    const [all, capped] = [new Junction(), new Junction()];
    // A post adds (2 × load + lessons) × lessons to the square of a load.
    all.connect(sink, Infinity, loadUnit * (2 * (base[teacher] ?? 0) + lessons), loadUnit * 2 * lessons);
    capped.connect(all, most);
    return { all, capped };
  });
  const teacherOf = new Map<Arc, number>();
  const starts = new Map<Post, Junction>();

  // Posts that clash with no other need no record of their times.
  const byTime = groupBy(posts, ({ time }) => time);
  const spellOf = ({ time, isCapped }: Post): string | boolean => (byTime.get(time)!.length > 1 ? time : isCapped);
  for (const [spell, own] of groupBy(posts, spellOf)) {
    const duties = loads.map(({ all, capped }) => {
      const duty = new Junction();
      duty.connect(own[0].isCapped ? capped : all, typeof spell === "string" ? 1 : Infinity);
      return duty;
    });
    for (const [candidates, alike] of groupBy(own, (post) => post.candidates)) {
      // Where nobody gains, any candidate will do. One pool for those keeps the arcs few.
      const pool = new Junction();
      for (const teacher of candidates) teacherOf.set(pool.connect(duties[teacher], Infinity), teacher);
      for (const post of alike) {
        const start = new Junction();
        for (const [teacher, gains] of post.gains)
          teacherOf.set(start.connect(duties[teacher], 1, total - worthOf(gains)), teacher);
        start.connect(pool, 1, total);
        start.connect(sink, 1, 2 * total);
        starts.set(post, start);
      }
    }
  }
  for (const start of starts.values()) sendUnit(start, sink);

  return posts.map((post) => {
    for (let at = starts.get(post)!; at !== sink;) {
      const arc = at.arcs.find(({ from, flow }) => from === at && flow > 0)!;
      arc.flow--;
      if (teacherOf.has(arc)) return teacherOf.get(arc)!;
      at = arc.to;
    }
    return null;
  });
}

/** One number for all goals, in which a unit of each outweighs all that those after it can gain. `total` outweighs all. */
function scaleOfGains(
  posts: readonly Post[],
  after: number,
  dearestStep: number,
): { worthOf(gains: readonly number[]): number; total: number; loadUnit: number } {
  const all = posts.map(({ gains }) => [...gains.values()]);
  const reaches = (all.flat()[0] ?? []).map((_, goal) =>
    sum(all.map((own) => own.reduce((most, gains) => Math.max(most, gains[goal]), 0))),
  );
  const at = Math.min(after, reaches.length);
  let total = 1;
  const units = reaches
    .toSpliced(at, 0, dearestStep)
    .reverse()
    .map((reach) => (total *= 1 + reach) / (1 + reach))
    .reverse();
  const [loadUnit] = units.splice(at, 1);
  return { worthOf: (gains) => sum(gains.map((gain, goal) => gain * units[goal])), total, loadUnit };
}
