<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.infill</groupId>
    <artifactId>infill-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>infill-benchmark</artifactId>
  <description>The benchmark and its peers.</description>
  <packaging>pom</packaging>

  <modules>
    <module>harness</module>
    <module>infill</module>
  </modules>

  <properties>
    <jmh.version>1.37</jmh.version>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.infill</groupId>
        <artifactId>infill-benchmark-harness</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <!-- Checks the peers' format also when they are not built. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <configuration>
            <java>
              <includes>
                <include>src/*/java/**/*.java</include>
                <include>peers/*/src/*/java/**/*.java</include>
              </includes>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- A module for each peer, because their libraries clash with ours and with each other's. -->
    <profile>
      <id>peers</id>
      <modules>
        <module>peers/iotdb</module>
        <module>peers/questdb</module>
        <module>peers/duckdb</module>
        <module>peers/rocksdb</module>
        <module>peers/session</module>
        <module>peers/tablets</module>
      </modules>
    </profile>
  </profiles>
</project>
