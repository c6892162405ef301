/* What `masref mse` adds. */
