/* What `masref fit` adds. */
