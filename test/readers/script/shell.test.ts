import { describe, expect, it } from 'vitest';
import { read, rolesIn } from './read.js';

const WIDE = 'Microsoft.Net*ps/delete';
const CREATE = 'az role definition create --role-definition';
const JSON_ROLE = `{"Name": "Ops", "Actions": ["${WIDE}"], "AssignableScopes": ["/subscriptions/1"]}`;
const ESCAPED = JSON_ROLE.replaceAll('"', '\\"');
const OPS = { name: 'Ops', actions: [WIDE] };
const withActions = (actions) => JSON_ROLE.replace(`"${WIDE}"`, () => actions);

describe('a role in a shell script', () => {
  it.each([
    ['single quotes', `${CREATE} '${JSON_ROLE}'`],
    ['double quotes', `${CREATE} "${ESCAPED}"`],
    ['an option with =', `${CREATE}='${JSON_ROLE}'`],
    ['a variable', `export ROLE='${JSON_ROLE}'`],
    ['ANSI quotes', `${CREATE} $'${JSON_ROLE.replace(', ', ',\\n')}'`],
    ['continued lines', `${CREATE} \\\n "${ESCAPED.replace(', ', ', \\\n')}"`],
    ['a spliced variable', `${CREATE} '${JSON_ROLE.replace('/1', `/'"$SUB"'`)}'`],
    [
      'a spliced command',
      `${CREATE} "${ESCAPED.replace('/1', '/$(az account show --query "id")')}"`,
    ],
    ['a here-document', `cat > r.json <<EOF\n${JSON_ROLE.replace('/1', '/${SUB}')}\nEOF\necho it`],
    ['a quoted here-document', `cat <<'END' | tee r.json\n${JSON_ROLE}\nEND`],
    ['an indented here-document', `f() {\n\tcat <<- EOF\n\t${JSON_ROLE}\n\tEOF\n}`],
    ['the second here-document', `cat <<A <<B\nit's\nA\n${JSON_ROLE}\nB`],
    ['a substituted here-document', `${CREATE} "$(cat <<EOF\n${JSON_ROLE}\nEOF\n)"`],
    ['a here-string', `cat <<< '${JSON_ROLE}'`],
    ['backticks', `ID=\`${CREATE} '${JSON_ROLE}'\``],
    [
      'Python quotes',
      `${CREATE} "${JSON_ROLE.replaceAll('"', "'").replace('{', "{'IsCustom': True, ")}"`,
    ],
    ['an inner script', `ssh host <<'EOF'\nset -e\n${CREATE} '${JSON_ROLE}'\nEOF`],
    ['a format of printf', `printf '${JSON_ROLE.replace('/1', '/%s')}\\n' "$SUB"`],

    [
      'a body for az rest',
      `az rest --body '{"properties": {"roleName": "Ops", "permissions": [{"actions": ["${WIDE}"]}]}}'`,
    ],
  ])('is read from %s', async (_, text) => {
    expect(await rolesIn('setup.sh', text)).toEqual([OPS]);
  });

  it.each([
    "# it's a comment",
    'echo ${#list[@]} a#b $# "${x:-"y"}" \\\'',
    'echo $((1 << 2)); (( a <<= 1 ))',
    'x="$(case $y in a) echo "\'";; esac)"',
    "NAME=<your team's name>",
  ])('is still found after %s', async (before) => {
    expect(await rolesIn('setup.azcli', `${before}\n${CREATE} '${JSON_ROLE}'`)).toEqual([OPS]);
  });

  it.each([
    ['"Microsoft.$KIND/*"', 'Microsoft.$KIND/*'],
    ['$MORE', '$MORE'],
    ['`cat list`', '`cat list`'],
  ])('is unresolved at %s, and the rest is kept', async (item, at) => {
    const text = `cat <<EOF\n${withActions(`"${WIDE}", ${item}`)}\nEOF`;
    expect(await rolesIn('a.bash', text)).toEqual([{ ...OPS, unresolved: [at] }]);
  });

  it('lets a variable bring its own comma, or whole members', async () => {
    const text = `cat <<EOF\n${withActions(`"${WIDE}"$MORE`).replace('{', '{ $KEYS ')}\nEOF`;
    expect(await rolesIn('a.zsh', text)).toEqual([{ ...OPS, unresolved: ['$MORE', '$KEYS'] }]);
  });

  it('is named as written, and may be one of several', async () => {
    const text = `${CREATE} '${JSON_ROLE}'\n${CREATE} "${ESCAPED.replace('Ops', '$TEAM ops')}"`;
    expect(await rolesIn('a.sh', text)).toEqual([OPS, { ...OPS, name: '$TEAM ops' }]);
  });

  it.each([
    `echo '{ "Name": "Ops",' > r\necho '"Actions": ["${WIDE}"]}' >> r\n${CREATE} @r`,
    `jq -n '{Name: "Ops", Actions: ["${WIDE}"], AssignableScopes: [$s]}' > r\n${CREATE} @r`,
    `jq '.Actions += ["${WIDE}"]' base.json > r\n${CREATE} @r`,
  ])('is incomplete when put together from pieces: %j', async (text) => {
    const [role] = await rolesIn('a.sh', text);
    expect(role).toMatchObject({
      actions: [WIDE],
      unresolved: [`${CREATE} @r`],
    });
  });

  it('is unreadable where its JSON is broken', async () => {
    expect(await read('a.sh', `${CREATE} '${withActions(`"${WIDE}" "*/read"`)}'`)).toEqual({
      roles: [],
      unreadable: ['"*/read": a comma is missing before this'],
    });
    const unescaped = await read('a.sh', `${CREATE} "${JSON_ROLE}"`);
    expect(unescaped.unreadable).toHaveLength(1);
  });

  it('is unreadable where an open quote swallows it', async () => {
    const { unreadable } = await read('a.sh', `echo "start\n${CREATE} "${ESCAPED}"`);
    expect(unreadable).toEqual(['": a quote here or earlier is never closed']);
  });

  it('is unreadable past the limit of nesting', async () => {
    const { unreadable } = await read('a.sh', `${'$('.repeat(5000)}${CREATE} '${JSON_ROLE}'`);
    expect(unreadable).toEqual([expect.stringContaining('nests deeper')]);
  });
});

describe('a shell script is silent', () => {
  it.each([
    `# ${CREATE} '${JSON_ROLE}'`,
    `: <<'OLD'\n${CREATE} '${JSON_ROLE}'\nOLD`,
    `az role definition list --query "[].{actions: permissions[0].actions, assignableScopes: assignableScopes}"`,
    `jq '{actions: [.permissions[].actions[]], assignableScopes: .scopes}' r`,
    `curl -d '{"text": "done", "actions": [{"type": "button"}]}'`,
    `aws iam create-policy '{"Statement": [{"Effect": "Allow", "NotActions": ["*"]}]}'`,
    `az network vnet subnet update --set 'actions=Microsoft.Network/virtualNetworks/subnets/action`,
  ])('on %j', async (text) => {
    expect(await rolesIn('a.sh', text)).toEqual([]);
  });
});

describe('a role in a pipeline step', () => {
  it.each([
    [
      'a block',
      `steps:\n  - run: |\n      cat <<EOF\n      ${JSON_ROLE.replace('/1', '/${{ secrets.SUB }}')}\n      EOF\n      echo done\n`,
    ],
    [
      'a folded block',
      `- task: AzureCLI@2\n  inputs:\n    inlineScript: >-\n      ${CREATE}\n      '${JSON_ROLE}'\n`,
    ],
    ['a quoted list item', `job:\n  script:\n    - "${CREATE} '${ESCAPED}'"\n`],
    ['PowerShell', `- pwsh: |\n    $json = @"\n    ${JSON_ROLE}\n    "@\n`],
    ['an aliased step', `a: &step\n  run: |\n    ${CREATE} '${JSON_ROLE}'\nb: *step\n`],
  ])('is read from %s', async (_, text) => {
    expect(await rolesIn('ci.yml', text)).toEqual([OPS]);
  });

  it('does not hide the roles of the YAML itself', async () => {
    expect(await rolesIn('ci.yml', `run: make\nrole: ${JSON_ROLE}\n`)).toEqual([OPS]);
  });
});
