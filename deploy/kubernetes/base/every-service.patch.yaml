apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-service
spec:
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      annotations:
        prometheus.io/scrape: 'true'
        prometheus.io/port: '8080'
    spec:
      # 5 s of preStop, 60 s for the longest attempt, and 25 s to record it and commit.
      terminationGracePeriodSeconds: 90
      containers:
        - name: cartwire
          ports:
            - { name: http, containerPort: 8080 }
          # The port opens after migrating and reading the directory, which get five minutes.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          # Asks nothing of Kafka or Postgres: a restart would not mend them.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          # Lets the ingress controller drop the pod before its port closes.
          lifecycle:
            preStop:
              exec: { command: [sleep, '5'] }
