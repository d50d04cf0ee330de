import { mount } from "../common/mount";
import { App } from "./app";
import "./options.css";

mount(<App />);
