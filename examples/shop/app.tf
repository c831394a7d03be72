resource "azurerm_static_web_app" "shop" {
  name                = "shop"
  resource_group_name = "shop"
  location            = "westeurope"
}
