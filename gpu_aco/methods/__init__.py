"""The methods: their settings, the priority rules, and each as jobs for a backend."""
