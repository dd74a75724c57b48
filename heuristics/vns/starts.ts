// Where the search starts from: a low menu dealt into slots at random, or a *sketch*, which is a layout
// annealed on a cost that needs no LP.
import { lowestMenus, type MenuList } from "../../core/bounds/menus.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { lineUpOf } from "../../instances/problem/strides.js";
import { shuffled } from "../../support/random.js";
import { randomOfferings, spreadOverSlots } from "../paper/construct.js";
import type { VnsParameters } from "../parameters.js";
import type { SearchOptions } from "../search.js";
import type { Evaluator } from "./evaluator.js";
import type { Layout } from "./layout.js";
import { descendMenu } from "./menu-descent.js";
import type { Neighbours } from "./neighbourhoods.js";

const MENU_NODES = 50_000;
/** In moves. */
const [NEAR_LOWEST, FAR_ABOVE_MENUS] = [3, 15];
/** A descent's paths grow with the cube of the courses, and past so many one would take a whole budget. */
const MOST_COURSES_FOR_PATHS = 14;
/** Of a sketch: from each to the next, the temperature falls by the same factor. */
const STAGES = 16;
/** The penalties of a sketch end so many times as high as the search's, which would take long to mend one missing seat. */
const LAST_PENALTY = 20;

export class Starts {
  work = 0;
  sketches = 0;
  private list: MenuList | null = null;
  /** The lowest bound of a start's menu, and the starts made since. */
  private lowestMet = Infinity;
  private inVain = 0;

  /** @param scale of costs, beside those of a school with the usual class size. */
  constructor(
    private readonly layout: Layout,
    private readonly evaluator: Evaluator,
    private readonly neighbours: Neighbours,
    private readonly parameters: VnsParameters,
    private readonly scale: number,
    private readonly options: SearchOptions,
  ) {}

  /** It uses the layout as scratch. A listed menu is hopeful while its bound is below `record`. */
  next(record: number): Int8Array {
    const { layout, parameters } = this;
    const { random, without } = this.options;
    const hopeful = this.list?.menus.filter(({ bound }) => bound < record - TOLERANCE) ?? [];
    // Squaring favours the lowest.
    if (hopeful.length > 0 && random() < parameters.listedShare)
      return this.dealt(hopeful[Math.floor(random() ** 2 * hopeful.length)].offerings);

    // While the record rests on the lowest menu met, only a lower one can help, and a start costs far less than a round.
    const isStuck = !this.isListComplete && record < this.lowestMet + NEAR_LOWEST;
    const isDrawn = !isStuck && record < Infinity && random() < parameters.sketchShare;
    const sketches = !without.includes("sketch") && (this.hasManyCourses || isDrawn);
    const costOf = (): number => layout.slotFreeBound(1e5) + 1e8 * layout.unstaffable;
    do {
      layout.load(randomOfferings(layout.indexed, random));
      if (sketches) this.sketch();
      else this.work += descendMenu(layout, costOf, this.hasManyCourses ? 2 : 3, random);
      this.inVain = costOf() < this.lowestMet ? 0 : this.inVain + 1;
      this.lowestMet = Math.min(this.lowestMet, costOf());
    } while (isStuck && !sketches && costOf() > record - TOLERANCE && this.inVain < parameters.trust);
    return sketches ? layout.offerings.slice() : this.dealt(layout.offerings);
  }

  /** A menu's sections in random slots. */
  private dealt(menu: Int8Array): Int8Array {
    const { indexed } = this.layout;
    const offerings = Int8Array.from(
      indexed.rooms.flatMap((_, r) => shuffled(this.options.random, [...lineUpOf(menu, r)])),
    );
    spreadOverSlots(indexed, offerings);
    return offerings;
  }

  /** The penalties start low, so that a course may give up a section before it gains another. */
  private sketch(): void {
    const { layout, evaluator, neighbours } = this;
    const { random, shouldStop } = this.options;
    const { sketchSteps, sketchHeat, sketchCold, sketchPenalty } = this.parameters;
    const steps = (sketchSteps * layout.offerings.length * layout.courseCount) / STAGES;
    this.sketches++;
    for (let stage = 0; stage < STAGES; stage++) {
      const done = stage / (STAGES - 1);
      const heat = this.scale * sketchHeat * (sketchCold / sketchHeat) ** done;
      const penalty = sketchPenalty ** (1 - done) * LAST_PENALTY ** (done ** 3);
      for (let step = 0, cost = evaluator.sketchCost(Infinity, penalty); step < steps; step++, this.work++) {
        if (step % 4096 === 0 && shouldStop()) return;
        const next = neighbours.propose()
          ? evaluator.sketchCost(cost - heat * Math.log(1 - random()), penalty)
          : Infinity;
        if (next === Infinity) layout.undo();
        else {
          cost = next;
          layout.commit();
        }
      }
    }
  }

  private get hasManyCourses(): boolean {
    return this.layout.courseCount > MOST_COURSES_FOR_PATHS;
  }

  private get isListComplete(): boolean {
    return this.list !== null && this.list.completeBelow > -Infinity;
  }

  /** Lists the menus that could beat a new record, unless an earlier list is complete already, or the next would fail as it did. */
  listMenusBelow(record: number): void {
    const lowest = this.list ? (this.list.menus[0]?.bound ?? -Infinity) : this.lowestMet;
    if (this.isListComplete || (lowest === Infinity && this.hasManyCourses) || record > lowest + FAR_ABOVE_MENUS)
      return;
    this.list = lowestMenus(this.layout.indexed, record, this.parameters.menus, MENU_NODES);
    this.work += this.list.nodes / 4;
  }

  /** No plan costs less than this. With too many menus to list, it is only the lowest that was met, and no proof. */
  get floor(): number {
    if (!this.list) return 0;
    const { menus, completeBelow } = this.list;
    const trusted = this.inVain < this.parameters.trust ? 0 : this.lowestMet;
    return Math.min(menus[0]?.bound ?? Infinity, this.isListComplete ? completeBelow : trusted);
  }
}
