import { expect, test } from 'vitest';
import { readRoles } from '../../../src/lint/files/read-roles.js';
import { findFiles } from '../../../src/lint/files/walk.js';
import { folder } from '../../support/folder.js';

async function resourcesIn(files) {
  const cwd = folder(files);
  return (await readRoles(cwd, findFiles(cwd, ['.'], {}), { interest: 'everything' })).resources;
}

test("yields each root module's resources once, with loops and modules worked out", async () => {
  const resources = await resourcesIn({
    'live/main.tf': `
      data "azurerm_client_config" "me" {}
      module "far" { source = "Azure/naming/azurerm" }
      module "net" {
        source   = "../net"
        for_each = toset(["a", "b"])
      }`,
    'live/dev.tfvars': 'size = 1',
    'net/main.tf': 'resource "azurerm_subnet" "s" { count = 1 }',
    'alone/main.tf': 'resource "azurerm_subnet" "s" {}',
  });
  expect(resources.map((each) => [each.deployment, each.kind, each.type, each.address])).toEqual([
    ['alone', 'deployed', 'azurerm_subnet', 'azurerm_subnet.s'],
    ['live', 'existing', 'azurerm_client_config', 'data.azurerm_client_config.me'],
    ['live', 'unseen-module', 'Azure/naming/azurerm', 'module.far'],
    ['live', 'deployed', 'azurerm_subnet', 'module.net["a"].azurerm_subnet.s[0]'],
    ['live', 'deployed', 'azurerm_subnet', 'module.net["b"].azurerm_subnet.s[0]'],
  ]);
});

test('nested blocks are lists of objects, and meta-arguments are no arguments', async () => {
  const [vm] = await resourcesIn({
    'main.tf': `resource "azurerm_linux_virtual_machine" "vm" {
      provider = azurerm.hub
      name     = "vm"
      dynamic "secret" {
        for_each = ["a"]
        content {
          certificate { url = secret.value }
        }
      }
      lifecycle {}
    }`,
  });
  expect(vm.argumentNames()).toEqual(['name', 'secret']);
  const [certificate] = vm.argument('secret').items[0].entries[0].value.items;
  expect(certificate.entries[0]).toMatchObject({ key: 'url', value: { value: 'a' } });
});

test.each([
  ['azuread_group.one.object_id', 'azuread_group.one object_id'],
  ['local.group.object_id', 'azuread_group.many["b"] object_id'],
  ['module.inner.passed', 'azuread_group.one id'],
  ['module.inner.own', 'module.inner.azurerm_linux_web_app.app identity.0.principal_id'],
  ['module.far.id', 'module.far id'],
  ['data.azuread_user.me.object_id', 'data.azuread_user.me object_id'],
])('%s refers to %s', async (expression, referent) => {
  const resources = await resourcesIn({
    'main.tf': `
      resource "terraform_data" "probe" { input = ${expression} }
      resource "azuread_group" "one" {}
      resource "azuread_group" "many" { for_each = toset(["a", "b"]) }
      data "azuread_user" "me" {}
      locals { group = azuread_group.many["b"] }
      module "far" { source = "a/b/azurerm" }
      module "inner" {
        source = "./inner"
        given  = azuread_group.one.id
      }`,
    'inner/main.tf': `
      variable "given" { type = string }
      resource "azurerm_linux_web_app" "app" {}
      output "passed" { value = var.given }
      output "own" { value = azurerm_linux_web_app.app.identity[0].principal_id }`,
  });
  const { resource, path } = resources[0].argument('input').refersTo;
  expect(`${resource.address} ${path.join('.')}`).toBe(referent);
});
