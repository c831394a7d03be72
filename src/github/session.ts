import type { ChangedFile } from './anchors.js';
import type { Change } from './change.js';
import type { Client } from './client.js';
import type { Pull } from './event.js';
import type { Author } from './markers.js';
import type { Outcome } from './outcome.js';
import type { Remarks } from './remarks.js';

/** Who writes, and where. */
export interface Commenter {
  client: Client;
  author: Author;
  pull: Pull;
}

/** A run that has a verdict. */
export interface Run {
  pull: Pull;
  /** Tells apart jobs that check different parts of one repository. */
  scope: string;
  change: Change;
  outcome: Outcome;
  remarks: Remarks;
}

/** One run's dealings with a pull request. */
export interface Session extends Commenter, Run {
  /** As GitHub lists them. None if it would not. */
  files: ChangedFile[];
  /** The paths that the pull request changes, if git or GitHub can tell. */
  changed?: string[];
}
