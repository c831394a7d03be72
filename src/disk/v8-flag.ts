import { setFlagsFromString } from 'node:v8';

/** The usual value is put back, since Node's own modules load slowly under any other. */
export async function withV8Flag<T>(
  { during, usual }: { during: string; usual: string },
  work: () => Promise<T>,
): Promise<T> {
  setFlagsFromString(during);
  try {
    return await work();
  } finally {
    setFlagsFromString(usual);
  }
}
