resource "azurerm_role_definition" "deployer" {
  name  = "Deployer"
  scope = "/subscriptions/00000000-0000-0000-0000-000000000000"

  permissions {
    actions = concat(local.deploy, ["Microsoft.Web/sites/read"])
  }
}
