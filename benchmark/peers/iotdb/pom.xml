<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.infill</groupId>
    <artifactId>infill-benchmark</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>infill-benchmark-iotdb</artifactId>
  <description>Apache IoTDB as a peer.</description>

  <dependencies>
    <dependency>
      <groupId>io.infill</groupId>
      <artifactId>infill-benchmark-harness</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.iotdb</groupId>
      <artifactId>iotdb-server</artifactId>
      <version>0.12.0</version>
      <exclusions>
        <exclusion>
          <groupId>io.moquette</groupId>
          <artifactId>moquette-broker</artifactId>
        </exclusion>
        <!-- Only for OpenID logins; its version ranges make Maven ask snapshot repositories. -->
        <exclusion>
          <groupId>com.nimbusds</groupId>
          <artifactId>oauth2-oidc-sdk</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- The version that IoTDB's logging back end was built for. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>1.7.36</version>
    </dependency>
  </dependencies>
</project>
