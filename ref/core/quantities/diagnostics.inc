/* What `masref diagnose` adds. */
