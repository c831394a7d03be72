export interface Summary {
    /** The files that hold a role or a part of one. */
    files: number;
    roles: number;
    errors: number;
    warnings: number;
    notices: number;
    waived: number;
}
