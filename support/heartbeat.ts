/** The wait before the first line. It doubles after each, up to the longest. */
const WAITS = { first: 2, longest: 15 };

/** Gives a function to call as often as long work likes. It passes on a line every few seconds, and none for quick work. */
export function heartbeat(notify: (line: string) => void): (doing: string) => void {
  const began = performance.now();
  let [due, wait] = [WAITS.first, WAITS.first];
  return (doing) => {
    const seconds = (performance.now() - began) / 1000;
    if (seconds < due) return;
    due = seconds + (wait = Math.min(WAITS.longest, 2 * wait));
    notify(`${doing} (${Math.round(seconds)} s so far)`);
  };
}
