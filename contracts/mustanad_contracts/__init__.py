"""The events that pass between the services. JSON Schemas and an AsyncAPI document are generated from them."""
