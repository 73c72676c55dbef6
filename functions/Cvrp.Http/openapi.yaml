openapi: 3.1.0
info:
  title: CvrpFunctions
  version: "1"
  description: Submit a vehicle routing job, follow it, and fetch its plan. Fields may be added to any response.
servers:
  - url: https://{app}.azurewebsites.net/api
    variables:
      app: { default: my-app }
  - url: http://localhost:7071/api
    description: cvrp serve, or func start. Neither needs a key here.
security:
  - keyInHeader: []
  - keyInQuery: []

paths:
  /jobs:
    post:
      operationId: SubmitJob
      summary: Starts a job
      description: Options and sizes are checked at once. A fault inside a file shows later, as a failed job.
      parameters:
        - name: Idempotency-Key
          in: header
          description: Requests with the same key are one job, so a request may be repeated safely.
          schema: { type: string }
        - name: Correlation-Id
          in: header
          description: Your own reference, which the status and the job's event repeat.
          schema: { type: string, maxLength: 1024 }
        - name: Content-Encoding
          in: header
          description: For a compressed body, which may be a form.
          schema: { type: string, enum: [gzip] }
        - name: idempotency-key
          in: query
          description: In place of the header, for text that is not ASCII.
          schema: { type: string }
        - name: correlation-id
          in: query
          description: In place of the header, for text that is not ASCII.
          schema: { type: string, maxLength: 1024 }
        - name: name
          in: query
          description: The file name of an instance that is sent as the body.
          schema: { type: string }
        - name: instance
          in: query
          description: A blob to solve in place of a body, as container/name.
          schema: { type: string }
        - name: options
          in: query
          description: The options of `cvrp solve` without their dashes. `matrix` and `start-from` name blobs.
          style: form
          explode: true
          schema: { type: object, additionalProperties: { type: string } }
          example: { time-limit: "30", capacity: "120" }
      requestBody:
        content:
          "*/*":
            schema: { type: string, format: binary, description: "The instance: VRPLIB, CSV, TSV, xlsx or JSON." }
          multipart/form-data:
            schema:
              type: object
              properties:
                instance: { type: string, format: binary }
                matrix: { type: string, format: binary }
                start-from: { type: string, format: binary }
              additionalProperties: { type: string, description: "An option, as in the query." }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "400": { $ref: "#/components/responses/Problem" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/Problem" }
        "422": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Problem" }

  /jobs/{id}:
    parameters: [$ref: "#/components/parameters/Id"]
    get:
      operationId: GetJob
      summary: The job's state, stage, progress and best cost so far
      responses:
        "200":
          description: The job as it stands.
          headers:
            Retry-After: { $ref: "#/components/headers/Retry-After" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Job" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }

  /jobs/{id}/plan:
    parameters: [$ref: "#/components/parameters/Id"]
    get:
      operationId: GetPlan
      summary: The final plan, or the best so far
      responses:
        "200":
          description: A checked plan.
          headers:
            Cvrp-Final:
              description: False while the job may still find a better plan.
              schema: { type: boolean }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Plan" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "409": { $ref: "#/components/responses/Problem" }
        "422": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }

  /jobs/{id}/report:
    parameters: [$ref: "#/components/parameters/Id"]
    get:
      operationId: GetReport
      summary: The route map and tables of a job that has ended with a plan
      responses:
        "200":
          description: One page that needs no network.
          content:
            text/html:
              schema: { type: string }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "409": { $ref: "#/components/responses/Problem" }
        "422": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }

  /jobs/{id}/cancel:
    parameters: [$ref: "#/components/parameters/Id"]
    post:
      operationId: CancelJob
      summary: Ends the job with its best plan so far
      description: The job ends when the work in hand is done. A job that has ended stays as it is.
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }

components:
  securitySchemes:
    keyInHeader: { type: apiKey, in: header, name: x-functions-key }
    keyInQuery: { type: apiKey, in: query, name: code }

  parameters:
    Id:
      name: id
      in: path
      required: true
      schema: { type: string, pattern: "^[0-9a-f]{32}$" }

  headers:
    Retry-After:
      description: Seconds to wait before asking again. Absent once the job has ended.
      schema: { type: integer }

  responses:
    Accepted:
      description: The job as it stands.
      headers:
        Location:
          description: The status URL, without a key.
          schema: { type: string, format: uri }
        Retry-After: { $ref: "#/components/headers/Retry-After" }
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Job" }
    Problem:
      description: What is wrong, as in RFC 9457. The Functions host's own 401 and 500 have no body.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }

  schemas:
    Job:
      type: object
      required: [id, name, state, stage, progress, cancelRequested, submitted, statusUrl]
      properties:
        id: { type: string }
        name: { type: string, description: The instance's file name. }
        state: { type: string, enum: [queued, running, completed, failed, cancelled] }
        stage: { type: string, description: "What the job is doing, for people to read." }
        progress: { type: number, minimum: 0, maximum: 1 }
        cost: { type: [number, "null"], description: The cost of the best plan so far. }
        lowerBound: { type: [number, "null"] }
        gap: { type: [number, "null"], description: (cost - lowerBound) / cost }
        error:
          type: [object, "null"]
          description: Why the job has no plan.
          required: [kind, message]
          properties:
            kind: { type: string, enum: [input, impossible, not-found, cancelled, internal] }
            message: { type: string }
        cancelRequested: { type: boolean }
        correlationId: { type: [string, "null"] }
        submitted: { type: string, format: date-time }
        ended: { type: [string, "null"], format: date-time }
        statusUrl: { type: string, format: uri }
        planUrl: { type: [string, "null"], format: uri, description: Set once there is a plan. }
        reportUrl: { type: [string, "null"], format: uri }
    Plan:
      type: object
      description: The JSON plan of `cvrp solve`. These are its main fields.
      required: [formatVersion, cost, routes]
      additionalProperties: true
      properties:
        formatVersion: { type: integer }
        name: { type: string }
        cost: { type: number }
        lowerBound: { type: [number, "null"] }
        gap: { type: [number, "null"] }
        routes:
          type: array
          items:
            type: object
            required: [stops, load, cost]
            properties:
              stops: { type: array, items: { type: string }, description: "Ids in driving order, without the depot." }
              load: { type: number }
              cost: { type: number }
        warnings: { type: array, items: { type: string } }
    Problem:
      type: object
      required: [title, status, detail, code]
      properties:
        type: { type: string }
        title: { type: string }
        status: { type: integer }
        detail: { type: string, description: The place and the cause. }
        code:
          type: string
          enum: [bad-request, unauthorized, foreign-request, unknown-job, not-ready, too-large, key-reused, no-result, fault, busy]
