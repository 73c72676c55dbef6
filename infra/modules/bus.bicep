metadata description = 'The queues for requests and events. The service may only receive from one and send to the other.'

@minLength(6)
param name string
param location string
param principalId string

var dataReceiver = '4f6d3b9b-027b-4f4c-9142-0e5a2a2247e0'
var dataSender = '69a216fc-b8fb-44d8-bc22-1f3c2cd27a39'

resource bus 'Microsoft.ServiceBus/namespaces@2024-01-01' = {
  name: name
  location: location
  // Basic has no duplicate detection.
  sku: { name: 'Standard', tier: 'Standard' }
  properties: { disableLocalAuth: true, minimumTlsVersion: '1.2' }

  resource requests 'queues' = {
    name: 'cvrp-requests'
    properties: {
      lockDuration: 'PT5M'
      // A bad request is dead-lettered on its first delivery, so the others only serve to outlast an outage.
      maxDeliveryCount: 50
      deadLetteringOnMessageExpiration: true
    }
  }

  resource events 'queues' = {
    name: 'cvrp-events'
    properties: {
      requiresDuplicateDetection: true
      duplicateDetectionHistoryTimeWindow: 'PT1H'
      // Events that nobody reads must not fill the queue.
      defaultMessageTimeToLive: 'P14D'
    }
  }
}

resource receiver 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: bus::requests
  name: guid(bus::requests.id, principalId, dataReceiver)
  properties: {
    principalId: principalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', dataReceiver)
  }
}

resource sender 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: bus::events
  name: guid(bus::events.id, principalId, dataSender)
  properties: {
    principalId: principalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', dataSender)
  }
}

// The endpoint reads https://HOST:443/.
output host string = split(split(bus.properties.serviceBusEndpoint, '/')[2], ':')[0]
