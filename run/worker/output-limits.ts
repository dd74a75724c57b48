import { InputError } from "../../support/errors.js";

const MIB = 2 ** 20;

/** Past any of these a run's output is a flood, which would fill the disk and hold up the other runs. */
export const MOST_OUTPUT = { line: 32 * MIB, log: 16 * MIB, inAll: 272 * MIB, results: 100_000 };

const WORDING = {
  line: `a line of more than ${MOST_OUTPUT.line / MIB} MiB`,
  log: `more than ${MOST_OUTPUT.log / MIB} MiB of log`,
  inAll: `more than ${MOST_OUTPUT.inAll / MIB} MiB in all`,
  results: `more than ${MOST_OUTPUT.results} results`,
};

export class Flood extends InputError {
  constructor(limit: keyof typeof MOST_OUTPUT) {
    super(`the program was stopped for a flood of output: ${WORDING[limit]}`);
  }
}
