apiVersion: apps/v1
kind: Deployment
metadata:
  name: cart-abandonment-detector
spec:
  selector:
    matchLabels:
      app.kubernetes.io/component: cart-abandonment-detector
  template:
    metadata:
      labels:
        app.kubernetes.io/component: cart-abandonment-detector
    spec:
      containers:
        - name: cartwire
          args: [start, cart-abandonment-detector]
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
  name: cart-abandonment-detector
spec:
  selector:
    app.kubernetes.io/component: cart-abandonment-detector
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cart-abandonment-detector
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: cart-abandonment-detector
