apiVersion: apps/v1
kind: Deployment
metadata:
  name: retry-scheduler
spec:
  selector:
    matchLabels:
      app.kubernetes.io/component: retry-scheduler
  template:
    metadata:
      labels:
        app.kubernetes.io/component: retry-scheduler
    spec:
      containers:
        - name: cartwire
          args: [start, retry-scheduler]
          env:
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef: { name: cartwire-database, key: DATABASE_URL }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 512Mi }
---
apiVersion: v1
kind: Service
metadata:
  name: retry-scheduler
spec:
  selector:
    app.kubernetes.io/component: retry-scheduler
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: retry-scheduler
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: retry-scheduler
