# It gets no DATABASE_URL: it needs none, and so keeps accepting events while Postgres is down.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: event-ingest
spec:
  selector:
    matchLabels:
      app.kubernetes.io/component: event-ingest
  template:
    metadata:
      labels:
        app.kubernetes.io/component: event-ingest
    spec:
      containers:
        - name: cartwire
          args: [start, event-ingest]
          resources:
            requests: { cpu: 500m, memory: 320Mi }
            limits: { memory: 768Mi }
---
apiVersion: v1
kind: Service
metadata:
  name: event-ingest
spec:
  selector:
    app.kubernetes.io/component: event-ingest
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: event-ingest
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: event-ingest
