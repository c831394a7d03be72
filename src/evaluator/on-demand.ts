/** Interrupts a reading, which is synchronous, for a library that it turns out to need. */
class Needed extends Error {
  readonly loading: Promise<unknown>;

  constructor(loading: Promise<unknown>) {
    super('A reading that decodes files must run inside withDecoders.');
    this.loading = loading;
  }
}

/** A library that is costly to load and that few readings need. */
export function onDemand<T>(load: () => Promise<T>): () => T {
  let library: T | undefined;
  return () => {
    if (library) return library;
    throw new Needed(
      load().then((loaded) => {
        library = loaded;
      }),
    );
  };
}

/** Runs a reading, and again from the start whenever a library had to be loaded for it. */
export async function withDecoders<T>(read: () => T): Promise<T> {
  for (;;) {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Needed)) throw error;
      await error.loading;
    }
  }
}
