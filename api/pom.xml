<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.frsim</groupId>
    <artifactId>frsim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>frsim-api</artifactId>
  <description>The Java API, scenarios and the JUnit extension</description>

  <dependencies>
    <dependency>
      <groupId>org.frsim</groupId>
      <artifactId>frsim-emulation</artifactId>
    </dependency>
    <!-- For org.frsim.api.junit, whose users bring their own JUnit. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
