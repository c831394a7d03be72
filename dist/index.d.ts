import type { Report } from './report/report.js';
export type { Report, ReportedFinding, ReportedRole } from './report/report.js';
/** Azure's operations at some date. Only `loadCatalog` makes one. */
export type Catalog = Readonly<Report['catalog']>;
export interface LintOptions {
    /** Files and folders to check. By default, all of `cwd`. */
    paths?: readonly string[];
    /** Where paths start from, and where the config is looked for. */
    cwd?: string;
    /** The config's path. */
    config?: string;
    preset?: 'recommended' | 'strict' | 'relaxed';
    /** A loaded catalog, or what `loadCatalog` takes. */
    catalog?: Catalog | string;
    /** `bundled`, `pinned`, `latest` or a file. By default they follow a catalog that is named. */
    builtInRoles?: string;
    /** A wildcard is an error at or below this diameter. */
    failDiameter?: number;
}
export interface ExpandOptions {
    catalog: Catalog;
    /** Exclusions. */
    not?: readonly string[];
    /** Use the data plane. */
    data?: boolean;
}
export interface Spread {
    /** The fewest leading parts that any two operations share. Null for fewer than two. */
    diameter: number | null;
    /** Two operations that share just that many. */
    witness: [string, string] | null;
}
export interface Expansion extends Spread {
    operations: string[];
    providers: string[];
}
/**
 * Loads `bundled`, `pinned`, `latest` or a file. Only `pinned` and `latest` use the network.
 * By default: what `overreach catalog update` cached, or else the bundled catalog.
 */
export declare function loadCatalog(source?: string): Promise<Catalog>;
/** Checks roles, and gives what `overreach lint --format json` prints. Rejects on a bad option. */
export declare function lint(options?: LintOptions): Promise<Report>;
/** The operations that patterns grant, with their spread. Throws on a pattern that Azure refuses. */
export declare function expand(patterns: string | readonly string[], options: ExpandOptions): Expansion;
/** The spread of any operations. Smaller is wider: 1 crosses resource providers. */
export declare function diameter(operations: readonly string[]): Spread;
/** The number of leading parts that two operations share, in any letter case. */
export declare function distance(a: string, b: string): number;
