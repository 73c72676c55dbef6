metadata description = 'The queues for requests and events. The service owns the first, and may only send to the second.'

@minLength(6)
param name string
param location string
param principalId string

// A mere receiver may not read the queue's length, by which the app is scaled.
var dataOwner = '090c5cfd-751d-490a-894a-3ce6f1109419'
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
      // Each delivery waits out three minutes of an outage. Only a body that the host's binding cannot read uses them up at once.
      maxDeliveryCount: 10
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

resource owner 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: bus::requests
  name: guid(bus::requests.id, principalId, dataOwner)
  properties: {
    principalId: principalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', dataOwner)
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
