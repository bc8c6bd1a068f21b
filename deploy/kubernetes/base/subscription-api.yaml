apiVersion: apps/v1
kind: Deployment
metadata:
  name: subscription-api
spec:
  selector:
    matchLabels:
      app.kubernetes.io/component: subscription-api
  template:
    metadata:
      labels:
        app.kubernetes.io/component: subscription-api
    spec:
      containers:
        - name: cartwire
          args: [start, subscription-api]
          env:
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef: { name: cartwire-database, key: DATABASE_URL }
          ports:
            - { name: grpc, containerPort: 50051 }
          resources:
            requests: { cpu: 250m, memory: 384Mi }
            limits: { memory: 768Mi }
---
apiVersion: v1
kind: Service
metadata:
  name: subscription-api
spec:
  selector:
    app.kubernetes.io/component: subscription-api
  ports:
    - { name: http, port: 80, targetPort: http }
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: subscription-api
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: subscription-api
