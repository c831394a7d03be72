import { describe, expect, it } from 'vitest';
import { findingsIn } from '../support/lint.js';
import { listsOf, read } from './reading.js';

const A = 'Microsoft.Web/*';
const B = 'Microsoft.Web/sites/delete';
const spelt = (text) => text.replaceAll('<A>', A).replaceAll('<B>', B);

async function rolesIn(name, text) {
  const { roles, unreadable } = await read({ [name]: spelt(text) });
  expect(unreadable).toEqual([]);
  for (const { unresolved } of roles) expect(unresolved).not.toEqual([]);
  return roles.map((role) => ({ name: role.name, ...listsOf(role) }));
}

describe('a role is read from', () => {
  it.each([
    [
      'pulumi.ts',
      `const quote = /["']/; // it's
      new authorization.RoleDefinition("op", {
        roleName: 'Op', scope,
        permissions: [{ actions: ["<A>"], notActions: [\`<B>\`] }],
      });`,
    ],
    [
      'variables.ts',
      `const actions: string[] = [
        "<A>", // "*"
      ] as const
      const denied = ["<B>"]
      await client.roleDefinitions.createOrUpdate(scope, id, {
        roleName: "Op", permissions: [{ actions, notActions: denied }] });`,
    ],
    [
      'sdk.py',
      `"""Never give actions=["*"]."""
# actions=["*"]
ACTIONS = ["<A>"]
definition = RoleDefinition(
    role_name="Op",
    permissions=[Permission(actions=ACTIONS, not_actions=['<B>'])],
    assignable_scopes=[f"/subscriptions/{sub}"])`,
    ],
    [
      'dict.py',
      `client.role_definitions.create_or_update(scope, id, {"properties": {
        "roleName": "Op", "permissions": [{"actions": ["<A>"], "notActions": ["<B>"]}]}})`,
    ],
    [
      'text.py',
      `BODY = """{"Name": "Op", "Actions": ["<A>"], "NotActions": ["<B>"], "AssignableScopes": []}"""\n`,
    ],
    [
      'Escaped.cs',
      `Run("az role definition create --role-definition '${JSON.stringify({ Name: 'Op', Actions: [A], NotActions: [B] }).replaceAll('"', '\\"')}'");`,
    ],
    [
      'line.js',
      `const likeBuiltIn = post('{"Name":"Op","Actions":["<A>"],"NotActions":["<B>"],"AssignableScopes":[]}');`,
    ],
    [
      'sdk.go',
      `func create() {
        client.CreateOrUpdate(ctx, scope, id, armauthorization.RoleDefinition{
          Properties: &armauthorization.RoleDefinitionProperties{
            RoleName: to.Ptr("Op"),
            Permissions: []*armauthorization.Permission{{
              Actions:    []*string{to.Ptr("<A>")},
              NotActions: to.SliceOfPtrs("<B>"),
            }},
          },
        }, nil)
      }`,
    ],
    [
      'pulumi.go',
      `var grants = []string{"<A>"}
      func main() {
        _, err := authorization.NewRoleDefinition(ctx, "Op", &authorization.RoleDefinitionArgs{
          Permissions: authorization.PermissionArray{&authorization.PermissionArgs{
            Actions: pulumi.ToStringArray(grants),
            NotActions: pulumi.StringArray{pulumi.String("<B>")},
          }},
        })
      }`,
    ],
    [
      'Pulumi.cs',
      `var path = @"C:\\"; var quote = '"';
      var role = new RoleDefinition("op", new()
      {
        RoleName = "Op",
        Permissions = new[]
        {
          new PermissionArgs
          {
            Actions = new[]
            {
              "<A>",
            },
            NotActions = new List<string> { "<B>" },
          },
        },
      });`,
    ],
  ])('%s', async (name, text) => {
    expect(await rolesIn(name, text)).toEqual([{ name: 'Op', actions: [A], notActions: [B] }]);
  });
});

describe('where a list is computed', () => {
  const role = (lists, before = '') =>
    rolesIn('a.ts', `${before}\nnew RoleDefinition("Op", { permissions: [{ ${lists} }] });`);

  it.each([
    ['actions: wide ? ["<A>"] : ["<B>"]', '', [A, B]],
    ['actions: [...base, "<B>"]', 'const base = ["<A>"];', [A, B]],
    ['actions: all', 'const all = ["<A>"];\nif (x) { all.push("<B>"); }', [A, B]],
    ['actions: lists.web', 'const lists = { web: ["<A>"] };', [A]],
    ['actions: all.filter((a) => a !== "*")', 'const all = ["<A>"];', [A]],
    ['actions: [type + "*", `${type}/*`, [type, "*"].join("/"), "<B>"]', '', [B]],
  ])('%s gives what is written out', async (lists, before, actions) => {
    expect(await role(lists, before)).toEqual([{ name: 'Op', actions }]);
  });

  it.each([
    ['notActions: safe ? ["<B>"] : []', ''],
    ['notActions: denied', 'let denied = ["<B>"];\ndenied.pop();'],
    ['notActions: denied', 'let denied = [];\nif (safe) denied = ["<B>"];'],
    ['notActions: ["<B>"].slice(1)', ''],
  ])('%s removes nothing: %s', async (lists, before) => {
    const [{ notActions }] = await role(`actions: ["<A>"], ${lists}`, before);
    expect(notActions).toEqual([`${B}?`]);
  });

  it('takes the lists that a function of the file is called with', async () => {
    const text = `def make(name, grants, denied):
    return RoleDefinition(role_name=name, permissions=[Permission(actions=grants)])
make_role("a", ["<A>"], ["Microsoft.Authorization/*"])
cors(origins=["*"])`;
    expect(await rolesIn('a.py', text)).toEqual([{ name: 'a.py' }, { name: 'a.py', actions: [A] }]);
  });

  it.each([
    ['a.ts', 'new RoleDefinition("a", { permissions: config.requireObject("permissions") });'],
    ['a.cs', 'new RoleDefinitionData(); foreach (var a in given) permission.Actions.Add(a);'],
  ])('says that it read nothing of the role in %s', async (name, text) => {
    expect(await findingsIn({ [name]: text })).toEqual(['warning unresolved-expression']);
  });

  it('reads what statements add', async () => {
    const text = `var data = new AuthorizationRoleDefinitionData();
      permission.Actions.Add("<A>");
      permission.NotActions.Add("<B>");`;
    expect(await rolesIn('a.cs', text)).toMatchObject([{ actions: [A], notActions: [`${B}?`] }]);
  });

  it('is a warning, and a notice where all is written out', async () => {
    const lintOf = (list) =>
      findingsIn({ 'a.ts': `new RoleDefinition("a", { permissions: [{ actions: ${list} }] })` });
    expect(await lintOf('config.actions')).toEqual(['warning unresolved-expression']);
    expect(await lintOf(`["${B}"]`)).toEqual(['notice unresolved-expression']);
  });
});

it.each([
  ['a file that defines no role', 'const risky = { actions: ["*/write"] }; // RoleDefinition()'],
  ['a type', 'interface RoleDefinition { permissions: { actions: Input<string>[] }[] }'],
  ['a built-in role', 'x = { roleType: "BuiltInRole", assignableScopes, actions: ["*/read"] }'],
  ['Owner', 'x = { roleName: "Owner", assignableScopes: s, permissions: [{ actions: ["*"] }] }'],
  ['a table of them', 'const BUILT_IN = [{ assignableScopes: s, actions: ["*/read"] }]'],
  ['a deny assignment', 'new RoleDefinition(a); new DenyAssignment({ actions: ["*/write"] })'],
  ['an AWS statement', 'new RoleDefinition(a); new Statement({ actions: ["*"], resources })'],
  [
    "a subnet's delegation",
    'new RoleDefinition(a); x = { delegation: { actions: ["Microsoft.Network/virtualNetworks/subnets/action"] } }',
  ],
  [
    "Cosmos DB's role",
    'new SqlRoleDefinition("a", { permissions: [{ dataActions: ["Microsoft.DocumentDB/databaseAccounts/sqlDatabases/*"] }] })',
  ],
])('leaves alone %s', async (_, text) => {
  expect(await rolesIn('a.ts', text)).toEqual([]);
});

it("leaves alone a test's recording", async () => {
  const body = { properties: { roleName: 'a', permissions: [{ actions: ['*/read'] }] } };
  const entry = { RequestUri: 'https://example.invalid', RequestBody: body, StatusCode: 201 };
  expect(await findingsIn({ 'a.json': { Entries: [entry] } })).toEqual([]);
  expect(await findingsIn({ 'a.json': { Entries: [body] } })).not.toEqual([]);
});

it.each([
  ['nests deeper', '['.repeat(300)],
  ['steps', `a }); ${'x = { actions: a }; a = [a];'.repeat(2000)}`],
  ['tokens', 'a,'.repeat(300_000)],
])('stops at a limit: %s', async (cause, rest) => {
  const { unreadable } = await read({ 'a.ts': `new RoleDefinition({ actions: ${rest}` });
  expect(unreadable).toMatchObject([{ message: expect.stringContaining(cause) }]);
});
