import { readInstance, versionNote } from "../../instances/formats/instance-format.js";
import { note } from "./output.js";

/** Reads an instance, and says if some of it will be ignored. */
export function instanceFrom(path: string): ReturnType<typeof readInstance> {
  const instance = readInstance(path);
  const notice = versionNote(instance, path);
  if (notice) note(`Note: ${notice}`);
  return instance;
}
