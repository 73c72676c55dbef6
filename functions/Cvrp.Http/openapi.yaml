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
  /readings:
    post:
      operationId: ReadFiles
      summary: Says how a job would read these files, and starts none
      parameters:
        - $ref: "#/components/parameters/Name"
        - $ref: "#/components/parameters/Instance"
        - $ref: "#/components/parameters/Options"
      requestBody: { $ref: "#/components/requestBodies/Files" }
      responses:
        "200":
          description: The reading, also of a file that is wrong.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Reading" }
        "400": { $ref: "#/components/responses/Problem" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }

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
        - $ref: "#/components/parameters/Name"
        - $ref: "#/components/parameters/Instance"
        - $ref: "#/components/parameters/Options"
      requestBody: { $ref: "#/components/requestBodies/Files" }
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
      parameters:
        - name: format
          in: query
          description: As the extension of `--out`.
          schema: { type: string, enum: [json, xlsx, csv, geojson, gpx, svg, html, sol], default: json }
        - name: csv-separator
          in: query
          schema: { type: string, enum: [",", ";", tab], default: "," }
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
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
            text/csv: {}
            application/geo+json: {}
            application/gpx+xml: {}
            image/svg+xml: {}
            text/html: {}
            text/plain: {}
        "400": { $ref: "#/components/responses/Problem" }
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

  /jobs/{id}/changes:
    parameters: [$ref: "#/components/parameters/Id"]
    post:
      operationId: ChangeJob
      summary: Starts a new job from this one's instance and best plan
      description: It takes the headers of SubmitJob. Without an Idempotency-Key, the same change of the same job is one job.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                add: { type: array, items: { type: object }, description: Stops as in a JSON instance. }
                cancel: { type: array, items: { type: string }, description: The ids of stops. }
                options: { type: object, description: The options of `cvrp solve` without their dashes. }
            example: { add: [{ id: kiosk, x: 5, "y": 1, demand: 1 }], cancel: [mill], options: { move-cost: 20 } }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "400": { $ref: "#/components/responses/Problem" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "409": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/Problem" }
        "422": { $ref: "#/components/responses/Problem" }
        "500": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Problem" }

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

  /vroom:
    post:
      operationId: SolveVroom
      summary: Solves a problem in VROOM's JSON while the caller waits, as vroom-express does
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [vehicles] }
      responses:
        "200": { $ref: "#/components/responses/Vroom" }
        "400": { $ref: "#/components/responses/Vroom" }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/Vroom" }
        "500": { $ref: "#/components/responses/Vroom" }
        "503": { $ref: "#/components/responses/Vroom" }

  /vroom/health:
    get:
      operationId: VroomHealth
      summary: vroom-express's health check
      responses:
        "200": { description: Empty. }
        "401": { $ref: "#/components/responses/Problem" }
        "403": { $ref: "#/components/responses/Problem" }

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
    Name:
      name: name
      in: query
      description: The file name of an instance that is sent as the body.
      schema: { type: string }
    Instance:
      name: instance
      in: query
      description: A blob to solve in place of a body, as container/name.
      schema: { type: string }
    Options:
      name: options
      in: query
      description: The options of `cvrp solve` without their dashes. `matrix`, `durations`, `fleet` and `start-from` name blobs.
      style: form
      explode: true
      schema: { type: object, additionalProperties: { type: string } }
      example: { time-limit: "30", capacity: "120" }

  requestBodies:
    Files:
      content:
        "*/*":
          schema: { type: string, format: binary, description: "The instance: VRPLIB, CSV, TSV, xlsx or JSON." }
        multipart/form-data:
          schema:
            type: object
            properties:
              instance: { type: string, format: binary }
              matrix: { type: string, format: binary }
              durations: { type: string, format: binary }
              fleet: { type: string, format: binary }
              start-from: { type: string, format: binary }
            additionalProperties: { type: string, description: "An option, as in the query." }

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
    Vroom:
      description: VROOM's answer, or its code and error. See docs/vroom.md.
      content:
        application/json:
          schema:
            type: object
            required: [code]
            properties:
              code: { type: integer, enum: [0, 1, 2, 3, 4] }
              error: { type: string }
              summary: { type: object }
              unassigned: { type: array }
              routes: { type: array }
              warnings: { type: array, items: { type: string } }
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
            faults: { $ref: "#/components/schemas/Faults" }
        cancelRequested: { type: boolean }
        correlationId: { type: [string, "null"] }
        amends: { type: [string, "null"], description: The id of the job that this one changes. }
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
              vehicle: { type: string }
              line: { type: string, description: "The way along the streets, as a polyline with six decimals." }
        changes:
          type: array
          description: For a plan that started from another, the vehicles whose routes differ.
          items:
            type: object
            required: [vehicle, added, cancelled, movedIn, movedOut, reordered]
            properties:
              vehicle: { type: string, description: "Its name, or its route's number from 1." }
              added: { type: array, items: { type: string } }
              cancelled: { type: array, items: { type: string } }
              movedIn:
                type: array
                items: { type: object, required: [stop, from], properties: { stop: { type: string }, from: { type: string } } }
              movedOut:
                type: array
                items: { type: object, required: [stop, to], properties: { stop: { type: string }, to: { type: [string, "null"] } } }
              reordered: { type: boolean }
        warnings: { type: array, items: { type: string } }
    Reading:
      type: object
      required: [name, sheets, columns, roles, depots, stops, vehicles, needs, warnings, error]
      properties:
        name: { type: string }
        sheets: { type: array, items: { type: string } }
        sheet: { type: [string, "null"], description: The sheet that the columns are from. }
        columns:
          type: array
          description: In the file's order. Empty for a file that is no table.
          items:
            type: object
            required: [header, role, values]
            properties:
              header: { type: string }
              role: { type: string }
              values: { type: array, items: { type: string }, description: The first five cells. }
        roles: { type: array, items: { type: string }, description: What the option `columns` can assign. }
        depots: { type: array, items: { $ref: "#/components/schemas/Place" } }
        stops: { type: array, items: { $ref: "#/components/schemas/Place" } }
        vehicles:
          type: array
          items:
            type: object
            required: [id, count, capacities]
            properties:
              id: { type: string, description: Empty where only a capacity is given. }
              count: { type: [integer, "null"] }
              capacities: { type: array, items: { type: number } }
              fixedCost: { type: number }
              start: { type: [string, "null"] }
              end: { type: [string, "null"] }
              shift: { type: [array, "null"], items: { type: [number, "null"] } }
              skills: { type: array, items: { type: string } }
        usesClock: { type: boolean, description: Whether times are seconds after midnight. }
        needs: { type: array, items: { type: string, enum: [capacity, speed] }, description: The options that a job would still need. }
        warnings: { type: array, items: { type: string } }
        error:
          type: [object, "null"]
          required: [message, faults]
          properties:
            message: { type: string }
            faults: { $ref: "#/components/schemas/Faults" }
    Place:
      type: object
      required: [id, demand]
      properties:
        id: { type: string }
        x: { type: [number, "null"] }
        "y": { type: [number, "null"] }
        lat: { type: [number, "null"] }
        lon: { type: [number, "null"] }
        demand: { type: number }
    Faults:
      type: array
      description: What the message says of a file, for a program to point at. At most 100.
      items:
        type: object
        required: [file, cause]
        properties:
          file: { type: string }
          place: { type: [string, "null"], description: Words such as "line 4". }
          cause: { type: string }
          row: { type: [integer, "null"], description: "The line of a text or the row of a sheet, from 1." }
          columns: { type: array, items: { type: string }, description: The headers in question. }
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
