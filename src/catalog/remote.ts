/** The public record at the pinned commit, or as of today. */
export type Remote = 'pinned' | 'latest';

export function isRemote(choice: unknown): choice is Remote {
  return choice === 'pinned' || choice === 'latest';
}
