/** The type of the resource that an id names, as operations spell it. Undefined for other text. */
export function typeOfId(id: string): string | undefined {
  if (/\s|:\/\//.test(id)) return undefined;
  const everyOther = (path: string): string[] => path.split('/').filter((_, at) => at % 2 === 0);
  const own = /^.*\/providers\/(\w+\.[\w.]+)\/(.+?)\/?$/i.exec(id);
  if (own) return [own[1], ...everyOther(own[2])].join('/');
  const isContainer = /^\/subscriptions\/[^/]+(\/resourceGroups\/[^/]+)?\/?$/i.test(id);
  return isContainer ? ['Microsoft.Resources', ...everyOther(id.slice(1))].join('/') : undefined;
}
