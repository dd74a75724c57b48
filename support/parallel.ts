import { range } from "./arrays.js";

/** Works through the items in order, `jobs` at a time. After a failure nothing new starts, and what runs is awaited. */
export async function inParallel<T>(
  items: readonly T[],
  jobs: number,
  work: (item: T, abandoned: () => boolean) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const failures: unknown[] = [];
  const abandoned = (): boolean => failures.length > 0;
  await Promise.all(
    range(jobs).map(async () => {
      for (const item of queue) if (!abandoned()) await work(item, abandoned).catch((error) => failures.push(error));
    }),
  );
  if (abandoned()) throw failures[0];
}
