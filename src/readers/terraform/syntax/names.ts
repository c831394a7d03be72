/** Outside strings and comments, whatever is not ASCII belongs to a name. */
export const NAME_CHARACTER = '[\\w\\x80-\\uffff-]';

export const WHOLE_NAME = new RegExp(`^(?![\\d-])${NAME_CHARACTER}+$`);
