import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';

const file = createRequire(import.meta.url).resolve(
  '@octokit/openapi/generated/api.github.com.json',
);
const description = JSON.parse(readFileSync(file, 'utf8'));
const bodies = new Ajv({ strict: false, validateFormats: false });
const queries = new Ajv({ strict: false, validateFormats: false, coerceTypes: true });

/** A path with fewer placeholders wins: `pulls/comments/1` is not pull request "comments". */
const ROUTES = Object.entries(description.paths)
  .map(([path, methods]) => ({
    pattern: new RegExp(
      `^${path.replace(/\{([\w-]+)\}/g, (_, n) => `(?<${n.replace(/-/g, '_')}>[^/]+)`)}$`,
    ),
    holes: path.split('{').length,
    methods,
  }))
  .sort((a, b) => a.holes - b.holes);

/** The operation that a request calls, and how it departs from GitHub's description of it. */
export function describeRequest(method, path, query, body) {
  const route = ROUTES.find(({ pattern, methods }) => pattern.test(path) && methods[method]);
  if (!route) return { faults: [`${method} ${path} is not in GitHub's API`] };
  const operation = route.methods[method];
  const params = { ...route.pattern.exec(path).groups, ...Object.fromEntries(query) };
  const declared = (operation.parameters ?? []).map(resolved);
  const faults = Object.entries(params).flatMap(([name, value]) => {
    const schema = declared.find((parameter) => parameter.name === name)?.schema;
    return schema && queries.validate(resolved(schema), value) ? [] : `parameter ${name}=${value}`;
  });
  const schema = operation.requestBody?.content['application/json'].schema;
  if (schema && !bodies.validate(closed(schema), body)) faults.push(bodies.errorsText());
  if (!schema && body !== undefined) faults.push('it takes no body');
  const id = operation.operationId;
  return { id, params, faults: faults.map((fault) => `${id}: ${fault}`) };
}

function resolved(node) {
  const steps = node.$ref?.split('/').slice(1);
  return steps ? steps.reduce((part, step) => part[step], description) : node;
}

/** GitHub would ignore a misspelt field, and a test should not. */
function closed(schema) {
  if (schema.properties) schema.additionalProperties = false;
  for (const part of [...Object.values(schema.properties ?? {}), schema.items ?? []].flat()) {
    closed(part);
  }
  return schema;
}
