import { describe, expect, it } from 'vitest';
import { findingsIn } from '../support/lint.js';

const WIDE = 'Microsoft.Net*ps/delete';

const terraform = (actions, exclusions) => `
resource "azurerm_role_definition" "a" {
  name  = "a"
  scope = "/subscriptions/1"
  permissions {
    actions     = ${actions}
    not_actions = ${exclusions}
  }
}
`;
const bicep = (actions, exclusions) =>
  `
resource a 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid('a')
  properties: {
    roleName: 'a'
    assignableScopes: [subscription().id]
    permissions: [{ actions: ${actions}, notActions: ${exclusions} }]
  }
}
`.replaceAll('"', "'");

describe("one role's exclusion does not narrow a role that is handed to a registry module", () => {
  const narrowed = '["Microsoft.NetApp/*", "Microsoft.NetworkCloud/*"]';
  it.each([
    [
      'main.tf',
      `locals { grants = ["${WIDE}"] }\n${terraform('local.grants', narrowed)}`,
      'module "m" {\n source = "Azure/role/azurerm"\n role = { name = "b", actions = local.grants }\n}',
    ],
    [
      'main.bicep',
      `var grants = ['${WIDE}']\n${bicep('grants', narrowed)}`,
      "module m 'br/public:role:1.0' = {\n name: 'm'\n params: { name: 'b', actions: grants }\n}",
    ],
  ])('in %s', async (name, defined, call) => {
    const error = `error wildcard-overreach ${WIDE}`;
    expect(await findingsIn({ [name]: defined })).not.toContain(error);
    expect(await findingsIn({ [name]: defined + call })).toContain(error);
  });
});

describe('grants and exclusions that one condition picks are judged together', () => {
  const lists = (condition) => [
    `${condition} ? ["Microsoft.Authorization/*"] : ["Microsoft.Web/sites/read"]`,
    `${condition} ? ["Microsoft.Authorization/*/write", "Microsoft.Authorization/*/action"] : []`,
  ];
  it.each([
    ['main.tf', `variable "wide" {}\n${terraform(...lists('var.wide'))}`],
    ['main.bicep', `param wide bool\n${bicep(...lists('wide'))}`],
  ])('in %s', async (name, text) => {
    expect(await findingsIn({ [name]: text })).toEqual([
      'warning wildcard-overreach Microsoft.Authorization/*',
    ]);
  });
});

it("leaves the shape of a fragment's scopes to whatever takes it in", async () => {
  const text = `roles = { a = { name = "a", assignable_scopes = { groups = [] }, permissions = { actions = ["${WIDE}"] } } }`;
  expect(await findingsIn({ 'a.tfvars': text })).toEqual([`error wildcard-overreach ${WIDE}`]);
});

describe("a file in a team's own shape", () => {
  const data = (scopes) =>
    `name: a\n${scopes}: []\npermissions:\n  actions: [Microsoft.Compute/disks/read]\n`;

  it('is not held to the shape that Azure takes where a resource reads it', async () => {
    const files = { 'a.yml': data('assignableScopes') };
    expect(await findingsIn(files)).toEqual(['warning invalid-role', 'warning invalid-role']);
    const reader = terraform('yamldecode(file("a.yml")).permissions.actions', '[]');
    expect(await findingsIn({ ...files, 'main.tf': reader })).toEqual([]);
  });

  it('is not held to it where its keys show that something else reads it', async () => {
    expect(await findingsIn({ 'a.yml': data('assignable_scopes') })).toEqual([]);
  });
});
