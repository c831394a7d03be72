/** Takes what the user should know that is no finding. */
export type Note = (message: string) => void;
