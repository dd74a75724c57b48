import { POLICIES, type Policy, POLICY_NAMES } from "../../instances/problem/policies.js";
import { choice } from "./flags.js";

const byName = choice(
  "policy",
  POLICY_NAMES,
  "How new classes are formed (default most-fixed; 优先三科成班, 定二走一, 定一走二 and 走班最少 work too)",
);

export const POLICY_FLAG = {
  policy: {
    ...byName,
    coerce: (typed: string | string[]): Policy =>
      POLICY_NAMES.find((name) => POLICIES[name].chinese === typed) ?? byName.coerce(typed),
  },
};
