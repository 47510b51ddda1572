const pending: (() => unknown)[] = [];

export function onCleanUp(task: () => unknown): void {
  pending.push(task);
}

/** Ends the processes and removes the sites made so far, newest first. */
export async function cleanUp(): Promise<void> {
  for (const task of pending.splice(0).reverse()) await task();
}
