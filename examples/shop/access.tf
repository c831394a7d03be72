data "azurerm_subscription" "this" {}

resource "azuread_service_principal" "ci" {
  client_id = "00000000-0000-0000-0000-000000000000"
}

resource "azurerm_role_assignment" "ci" {
  principal_id         = azuread_service_principal.ci.object_id
  role_definition_name = "Contributor"
  scope                = data.azurerm_subscription.this.id
}
