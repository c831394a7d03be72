import type { Summary } from '../lint/summary.js';
export interface Report {
    version: 1;
    catalog: {
        /** `bundled`, `pinned`, `latest` or a file's name. */
        source: string;
        /** YYYY-MM-DD, or `unknown`. */
        date: string;
        operations: number;
        /** False for the bundled catalog, where counts are lower bounds. */
        complete: boolean;
    };
    roles: ReportedRole[];
    assignments: ReportedAssignment[];
    findings: ReportedFinding[];
    summary: Summary;
}
export interface ReportedRole {
    name: string;
    /** Relative to the working directory, with `/`. */
    file: string;
    line: number;
    /** The variable file, or the like, that gave this reading of the definition. */
    variant?: string;
    /** False if a part of it is unresolved. */
    complete: boolean;
    /** As written. */
    permissions: {
        actions: string[];
        notActions: string[];
        dataActions: string[];
        notDataActions: string[];
        condition?: string;
    }[];
    /** How many catalog operations it grants. */
    effective: {
        control: number;
        data: number;
    };
}
export interface ReportedAssignment {
    /** Of the declaration. */
    file: string;
    line: number;
    /** The role's name and GUID, as far as they are known. */
    role: string | null;
    roleId: string | null;
    /** True only for a role that is known to be built in. */
    builtIn: boolean;
    /** As the author would know them: a literal, or what it refers to. */
    principal: string;
    scope: string;
    level: 'root' | 'management-group' | 'subscription' | 'resource-group' | 'resource' | null;
    condition: string | null;
    /** Through Privileged Identity Management: the principal must activate it first. */
    eligible?: true;
    /** Only some deployments have it. */
    conditional?: true;
    /** With the inputs as they stand, it is not deployed. */
    switchedOff?: true;
    /** The variable files, or the like, that give it. */
    variants?: string[];
}
export interface ReportedFinding {
    rule: string;
    severity: 'error' | 'warning' | 'notice';
    message: string;
    details?: string[];
    help?: string;
    file: string;
    /** From 1. A pattern's span leaves out its quotes, and `endColumn` is exclusive. */
    line: number;
    column: number;
    endLine: number;
    endColumn: number;
    /** The first of `roles`, which are all that share this literal. */
    role?: string;
    roles?: string[];
    pattern?: string;
    /** For an assignment: all who get the role from this place. */
    principals?: string[];
    diameter?: number | null;
    witness?: [string, string] | null;
    operations?: number;
    providers?: string[];
}
