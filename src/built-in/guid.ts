const GUID = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/;

/** In lower case and with dashes, if the text is a GUID. Azure also takes one without them. */
export function guidOf(text: string): string | undefined {
  return GUID.exec(text.toLowerCase())?.slice(1).join('-');
}

/** Whether a text is a GUID with all its dashes. */
export function isGuid(text: string): boolean {
  return guidOf(text) === text.toLowerCase();
}

/** The GUID that stands alone, or at the end of a resource id. */
export function guidAtEnd(id: string): string | undefined {
  return guidOf(id.slice(id.lastIndexOf('/') + 1).trimEnd());
}
