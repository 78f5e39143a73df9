# Needs a Secret named kith, with `api-keys` and `database`. See docs/install.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: kith
  labels:
    app.kubernetes.io/name: kith
spec:
  # The autoscaler owns `replicas`.
  selector:
    matchLabels:
      app.kubernetes.io/name: kith
  strategy:
    rollingUpdate:
      # The default of a quarter more would pass PostgreSQL's connections at full scale.
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: kith
    spec:
      automountServiceAccountToken: false
      # The links would be variables that start with KITH_, as the daemon's settings do.
      enableServiceLinks: false
      # Longer than preStop and KITH_SHUTDOWN_TIMEOUT together.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: kith
      containers:
        - name: kith
          image: kith:0.2.0
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: KITH_API_KEYS
              valueFrom:
                secretKeyRef: {name: kith, key: api-keys}
            - name: KITH_DATABASE
              valueFrom:
                secretKeyRef: {name: kith, key: database}
            - name: KITH_SHUTDOWN_TIMEOUT
              value: 30s
          # The daemon takes its workers, threads and memory from the limits.
          resources:
            requests: {cpu: "1", memory: 4Gi, ephemeral-storage: 1Gi}
            limits: {cpu: "2", memory: 4Gi, ephemeral-storage: 10Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            # Requests still arrive for a moment after the pod is told to go.
            preStop:
              exec:
                command: [sleep, "5"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: uploads
              mountPath: /var/lib/kith
      volumes:
        # Jobs are in PostgreSQL. This holds only large bodies in transit.
        - name: uploads
          emptyDir: {}
