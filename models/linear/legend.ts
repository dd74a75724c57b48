// What a model's variables stand for. Ours are named by a prefix and positions, such as x_2_0_4, and never by users' ids.

/** What a position in a name counts. A group is a class's students of one combination. */
export type Axis = "room" | "adminRoom" | "slot" | "course" | "student" | "group" | "combination" | "kind" | "pool";

/** By prefix. Positions past the listed axes only tell variables apart. */
export type Legend = Readonly<Record<string, readonly [meaning: string, ...axes: Axis[]]>>;
